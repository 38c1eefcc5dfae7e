package instructor

import (
	"github.com/spf13/cobra"

	"lockstep/course"
)

// This file holds the flags that several commands have.

func addPlaceFlags(cmd *cobra.Command, p *course.Place) {
	cmd.Flags().StringVar(&p.Dir, "course", ".", "the course is in `DIR`")
	cobra.CheckErr(cmd.MarkFlagDirname("course"))
	addDatabaseFlag(cmd, p)
}

func addDatabaseFlag(cmd *cobra.Command, p *course.Place) {
	cmd.Flags().StringVar(&p.Database, "database", "",
		"the gradebook is at `ADDRESS`, a file or postgres://… (default: $"+course.DatabaseVariable+", or as the course file says)")
}

func addDecisionFlags(cmd *cobra.Command, o *course.DecisionOptions) {
	addReasonFlags(cmd, o)
	cmd.Flags().BoolVar(&o.Clear, "clear", false, "withdraw the one in force")
}

// addReasonFlags is addDecisionFlags for a decision that cannot be withdrawn.
func addReasonFlags(cmd *cobra.Command, o *course.DecisionOptions) {
	addPlaceFlags(cmd, &o.Place)
	addByFlag(cmd, &o.By)
	cmd.Flags().StringVar(&o.Reason, "reason", "", "record `WHY`; required")
}

func addByFlag(cmd *cobra.Command, by *string) {
	cmd.Flags().StringVar(by, "by", "", "record `NAME` as who decided (default: your login)")
}

func addStudentFlag(cmd *cobra.Command, students *[]string) {
	cmd.Flags().StringSliceVar(students, "student", nil, "only `STUDENT,...`, by id, GitHub name or email")
}

func addReferenceFlag(cmd *cobra.Command, reference *string) {
	cmd.Flags().StringVar(reference, "reference", "", "compare speed with the solutions in `DIR` (default: as the course file says)")
	cobra.CheckErr(cmd.MarkFlagDirname("reference"))
}

func addWorkerFlags(cmd *cobra.Command, o *course.WorkerOptions) {
	cmd.Flags().BoolVar(&o.NoSandbox, "no-sandbox", false, "run students' code unconfined, with all your rights")
	cmd.Flags().IntVar(&o.Workers, "workers", -1, "grade `N` exercises at a time here; 0 leaves them to other machines")
	cmd.Flags().Lookup("workers").DefValue = "one more than the cores"
}

func addCaseFlags(cmd *cobra.Command, o *course.CaseOptions, all string) {
	addStudentFlag(cmd, &o.Students)
	cmd.Flags().StringSliceVar(&o.Assignments, "assignment", nil, "only `ASSIGNMENT,...`")
	cmd.Flags().BoolVar(&o.All, "all", false, all)
}
