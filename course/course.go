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
	root.AddCommand(
		// One to a line.
		newGradeCommand(),
		newShowCommand(),
		newExtendCommand(),
		newOverrideCommand(),
		newExportCommand(),
		newServeCommand(),
		newWorkerCommand(),
		newInitCommand(),
		newRosterCommand(),
		newHandoutCommand(),
		newPublishCommand(),
		newPostCommand(),
		newTokenCommand(),
	)
}
