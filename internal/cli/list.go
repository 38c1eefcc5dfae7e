package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"lockstep/internal/exercise"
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
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if *asJSON {
			return WriteJSON(cmd.OutOrStdout(), ed.catalogue())
		}
		return list(cmd.OutOrStdout(), ed.catalogue())
	}
	return cmd
}

func list(out io.Writer, exercises []exercise.Exercise) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "EXERCISE\tTASK")
	for _, e := range exercises {
		fmt.Fprintf(table, "%s\t%s\n", e.ID, e.Title)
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
