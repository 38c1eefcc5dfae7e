package cli

import (
	"encoding/json"
	"io"

	"github.com/spf13/cobra"

	"lockstep/internal/exercise"
	"lockstep/internal/tty"
)

func newListCommand(ed edition) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "list",
		Short: "Show the catalogue of exercises",
		Example: `  lockstep list
  lockstep list --json   with each exercise's primitives, promises and points`,
		Args: cobra.NoArgs,
	}
	asJSON := cmd.Flags().Bool("json", false, "print JSON")
	ed.addCourseFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		catalogue, err := ed.catalogue()
		if err != nil {
			return err
		}
		if *asJSON {
			return WriteJSON(cmd.OutOrStdout(), catalogue.Exercises)
		}
		return list(cmd.OutOrStdout(), catalogue.Exercises)
	}
	return cmd
}

func list(out io.Writer, exercises []exercise.Exercise) error {
	table := tty.NewTable(out)
	table.Row("EXERCISE", "TASK")
	for _, e := range exercises {
		table.Row(e.ID, e.Title)
	}
	return table.Flush()
}

// WriteJSON prints a value as every --json does.
func WriteJSON[T any](out io.Writer, value T) error {
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
