package instructor

import (
	"strings"

	"github.com/spf13/cobra"

	"lockstep/course"
)

func newExportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export [ASSIGNMENT...]",
		Short: "Write the grades for a spreadsheet, Canvas or Moodle, or feedback for the students",
		Long: `Export writes one total for each assignment and each student on the roster. It grades nothing.
Work that is not graded, waits for a mark or ended in an error is blank, never 0.

  csv       a row for each student: the totals, their parts, the lateness and the term's total
  xlsx      the totals, and sheets with the arithmetic, the commits and the marks behind them
  json      the same detail, for scripts
  canvas    to import into the gradebook of Canvas
  moodle    to import into Moodle, with feedback for the students
  sources   the source that counts, in folders for similar --against or MOSS
  feedback  a web page for each student, with traces, marks and comments, released or not`,
		Example: `  lockstep export --output grades.xlsx
  lockstep export mutex --format canvas --final --output canvas.csv
  lockstep export mutex --format sources --output sources
  lockstep export mutex --format feedback --output feedback`,
	}
	var opts course.ExportOptions
	addPlaceFlags(cmd, &opts.Place)
	formats := course.ExportFormats()
	cmd.Flags().StringVar(&opts.Format, "format", "", "write `FORMAT`: "+strings.Join(formats, ", ")+" (default: as --output ends, or csv)")
	cmd.Flags().StringVarP(&opts.Output, "output", "o", "", "write to `FILE`, or for sources and feedback to a new folder (default: standard output)")
	cmd.Flags().BoolVar(&opts.Final, "final", false, "refuse if any of the totals could still change, and otherwise record them as final")
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp)))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return course.Export(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), args, opts)
	}
	return cmd
}
