// Package instructor holds the commands that a student's copy lacks, one to a file. Each reads flags
// and calls one function of package course or selftest.
package instructor

import (
	"github.com/spf13/cobra"

	"lockstep/cmd/internal/cli"
	"lockstep/course"
	"lockstep/grader/console"
)

// Program gives lockstep with all of its commands.
func Program() cli.Program {
	ed := console.ForInstructors()
	return cli.Program{
		Edition:  ed,
		Demo:     demoOfAClass(),
		Doctor:   doctorOfACourse(),
		Checking: []*cobra.Command{newSelftestCommand(ed), newThresholdsCommand(ed)},
		Course: []*cobra.Command{
			newInitCommand(), newRosterCommand(), newNewCommand(), newHandoutCommand(), newPublishCommand(),
			newGradeCommand(), newWorkerCommand(), newServeCommand(), newTokenCommand(),
			newShowCommand(), newExtendCommand(), newOverrideCommand(), newExcuseCommand(), newRegroupCommand(),
			newMarkCommand(), newReleaseCommand(), newPostCommand(), newExportCommand(),
			newUnreadCommand(), newAssignCommand(), newDismissCommand(), newRedateCommand(),
			newSimilarCommand(), newRenameCommand(), newBackupCommand(),
		},
	}
}

func demoOfAClass() cli.Sequel {
	return cli.Sequel{
		Help: "\n\nIt then grades a sample class as grade would, and leaves that course in your cache folder.",
		Run: func(cmd *cobra.Command) error {
			return course.DemoClass(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr())
		},
	}
}

func doctorOfACourse() cli.Sequel {
	var at course.Place
	return cli.Sequel{
		Help: `

In a course's folder it also reads the course and its gradebook. On GitHub it then checks the
credentials, their permissions, the organisation, and that students cannot read each other's
repositories. It changes nothing there, and exits with 1 if one of these fails.`,
		Flags: func(cmd *cobra.Command) { addPlaceFlags(cmd, &at) },
		Run: func(cmd *cobra.Command) error {
			return course.Doctor(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), at, cmd.Flags().Changed("course"))
		},
	}
}
