// Package course holds the instructor's commands, one to a file. Each is a thin shell over the
// packages under internal. A student's copy of lockstep has none of this.
package course

import (
	"github.com/spf13/cobra"
)

// AddCommands adds the instructor's commands to root.
func AddCommands(root *cobra.Command) {
	extendDemo(root)
	extendDoctor(root)
	commands := []*cobra.Command{
		newInitCommand(), newRosterCommand(), newNewCommand(), newHandoutCommand(), newPublishCommand(),
		newGradeCommand(), newWorkerCommand(), newServeCommand(), newTokenCommand(),
		newShowCommand(), newExtendCommand(), newOverrideCommand(), newPostCommand(), newExportCommand(),
		newUnreadCommand(), newAssignCommand(), newDismissCommand(), newRedateCommand(),
		newRenameCommand(), newBackupCommand(),
	}
	root.AddGroup(&cobra.Group{ID: "anyone", Title: "Checking code:"}, &cobra.Group{ID: "course", Title: "Running a course:"})
	for _, cmd := range root.Commands() {
		cmd.GroupID = "anyone"
	}
	for _, cmd := range commands {
		cmd.GroupID = "course"
		root.AddCommand(cmd)
	}
}
