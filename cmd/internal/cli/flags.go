package cli

import (
	"github.com/spf13/cobra"

	"lockstep/grader/console"
)

// This file holds the flags that several commands have.

func addDirFlag(cmd *cobra.Command, dir *string) {
	cmd.Flags().StringVar(dir, "dir", "", "the submission is `DIR`, or a zip or a .go file (default: the one that the current folder is in)")
	cobra.CheckErr(cmd.MarkFlagDirname("dir"))
}

// AddCourseFlag adds --course, but not in a student's copy, which has its course compiled in.
func AddCourseFlag(cmd *cobra.Command, ed console.Edition) {
	if ed.Course != nil {
		cmd.Flags().StringVar(ed.Course, "course", "", "also know the exercises of the course in `DIR` (default: the current folder, if it is one)")
		cobra.CheckErr(cmd.MarkFlagDirname("course"))
	}
}

func addSandboxFlags(cmd *cobra.Command, f *console.SandboxChoice) {
	AddSandboxFlag(cmd, &f.Required)
	cmd.Flags().BoolVar(&f.Declined, "no-sandbox", false, "run the code unconfined, with all your rights")
	cmd.MarkFlagsMutuallyExclusive("sandbox", "no-sandbox")
}

// AddSandboxFlag adds --sandbox.
func AddSandboxFlag(cmd *cobra.Command, required *bool) {
	cmd.Flags().BoolVar(required, "sandbox", false, "confine the code, or where that cannot be done, refuse to run it")
}
