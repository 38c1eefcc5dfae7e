package instructor

import (
	"github.com/spf13/cobra"

	"lockstep/course"
)

func newGradeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "grade [ASSIGNMENT...]",
		Short: "Fetch a class's work and grade it",
		Long: `Grade fetches each student's work, keeps it in the gradebook, and grades in the sandbox
whatever has no report yet. It is safe to interrupt, and to run again at any time.

Work comes from GitHub if the course uses it, from the roster's repo column, or with --from,
from each student's folder, zip or file. Only GitHub vouches for a time. Other work counts as
handed in when it is fetched, until the due date; after that, give its time with --at.
What might be missing work, and cannot be read, is kept for staff: see "lockstep unread".

It exits with 0 once all is graded, whatever the scores, and with 2 if any work could not
be fetched, read or graded, or waits for --at or --regrade.`,
		Example: `  lockstep grade
  lockstep grade mutex --from downloads --at "2027-03-28 23:59"
  lockstep grade mutex --student ada --commit 3f2a9c1 --at "2027-03-28 21:00"
  lockstep grade mutex --regrade --dry-run`,
	}
	var opts course.GradeOptions
	addPlaceFlags(cmd, &opts.Place)
	addWorkerFlags(cmd, &opts.WorkerOptions)
	addReferenceFlag(cmd, &opts.Reference)
	addByFlag(cmd, &opts.By)
	flags := cmd.Flags()
	flags.StringVar(&opts.From, "from", "", "take each student's folder, zip or file from `DIR`")
	flags.StringVar(&opts.At, "at", "", "work without a trusted time was handed in at `TIME`, in the course's zone, or \"now\"")
	flags.StringVar(&opts.Commit, "commit", "", "accept the commit `SHA` of one student, with --at")
	addStudentFlag(cmd, &opts.Students)
	flags.StringSliceVar(&opts.Skip, "skip", nil, "with `bench`, leave benchmarks for a later run; scores are then provisional")
	flags.BoolVar(&opts.Regrade, "regrade", false, "judge the kept work by this version and today's thresholds")
	flags.BoolVar(&opts.DryRun, "dry-run", false, "with --regrade, show whose score would move, and move none")
	flags.BoolVar(&opts.AllowLower, "allow-lower", false, "with --regrade, let scores fall too")
	flags.BoolVar(&opts.Post, "post", false, "then post the results on GitHub")
	cobra.CheckErr(cmd.MarkFlagDirname("from"))
	cmd.RunE = func(cmd *cobra.Command, assignments []string) error {
		return course.Grade(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), assignments, opts)
	}
	return cmd
}
