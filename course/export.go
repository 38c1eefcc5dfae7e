package course

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"lockstep/course/internal/config"
	"lockstep/course/internal/export"
	"lockstep/course/internal/home"
)

type exportOptions struct {
	place
	format export.Format
	output string
	final  bool
}

func newExportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export [ASSIGNMENT...]",
		Short: "Write the grades for a spreadsheet, Canvas or Moodle",
		Long: `Export writes one total for each assignment and each student on the roster. It grades nothing.
Work that is not graded yet, or ended in an error, is blank, never 0.

  csv      a row for each student: the totals, then each exercise and the lateness
  xlsx     the totals, and two sheets with the arithmetic and the commits behind them
  json     the same detail, for scripts
  canvas   to import into the gradebook of Canvas
  moodle   to import into Moodle, with feedback for the students
  sources  the source that counts, in folders for MOSS or JPlag`,
		Example: `  lockstep export --output grades.xlsx
  lockstep export mutex --format canvas --final --output canvas.csv
  lockstep export mutex --format sources --output sources`,
	}
	var opts exportOptions
	opts.addFlags(cmd)
	var formats []string
	for _, f := range export.Formats() {
		formats = append(formats, string(f))
	}
	choices := strings.Join(formats, ", ")
	format := cmd.Flags().String("format", "", "write `FORMAT`: "+choices+" (default: as --output ends, or csv)")
	cmd.Flags().StringVarP(&opts.output, "output", "o", "", "write to `FILE`, or for sources to a new folder (default: standard output)")
	cmd.Flags().BoolVar(&opts.final, "final", false, "refuse if any of the totals could still change, and otherwise record them as final")
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp)))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if opts.format = export.Format(strings.ToLower(*format)); *format != "" && !slices.Contains(export.Formats(), opts.format) {
			return fmt.Errorf("there is no format %q; choose one of %s", *format, choices)
		}
		if err := opts.settle(cmd.OutOrStdout()); err != nil {
			return err
		}
		return exportGrades(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), args, opts)
	}
	return cmd
}

// settle chooses the format if no flag has, and checks that it can go where it is sent.
func (o *exportOptions) settle(out io.Writer) error {
	if o.output == "-" {
		o.output = ""
	}
	ending := export.Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(o.output), ".")))
	if o.format == "" {
		if o.format = export.CSV; ending == export.XLSX || ending == export.JSON {
			o.format = ending
		}
	}
	file, isFile := out.(*os.File)
	switch {
	case o.output != "":
	case o.format == export.Sources:
		return errors.New("sources are written as folders; name a new one, as in --output sources")
	case o.format == export.XLSX && isFile && term.IsTerminal(int(file.Fd())):
		return errors.New("a terminal cannot show a workbook; add --output grades.xlsx")
	}
	return nil
}

func exportGrades(ctx context.Context, out, notes io.Writer, names []string, opts exportOptions) error {
	c, err := opts.openToRead(ctx)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	c.mentionRosterNotes(notes)
	if c.owns(opts.output) {
		return fmt.Errorf("%s is one of the course's own files; give --output another name", opts.output)
	}
	if err := c.takeInForce(ctx); err != nil {
		return err
	}
	assignments, err := c.assignments(names)
	if err != nil {
		return err
	}
	grades, err := export.Gather(ctx, c.Book, c.Course, c.Students, assignments)
	if err != nil {
		return err
	}
	grades.InCanvas = c.inCanvas
	if changes := grades.Changes(); len(changes) > 0 {
		fmt.Fprintf(notes, "Changed since they were exported as final:\n  %s\n", strings.Join(changes, "\n  "))
	}
	if opts.final {
		if err := grades.CheckFinal(); err != nil {
			return err
		}
	}
	give := func() error {
		if opts.output == "" {
			return grades.Write(out, opts.format)
		}
		return grades.WriteFile(opts.output, opts.format)
	}
	all, blank, open := grades.Count()
	written := fmt.Sprintf("Totals: %d.", all)
	switch {
	case opts.format == export.Sources:
		var count int
		count, err = grades.WriteSources(ctx, c.Book, opts.output)
		written = fmt.Sprintf("Submissions: %d. Work that is not graded yet is left out.", count)
	case opts.final:
		err = grades.Finalise(ctx, c.Book, give)
	default:
		err = give()
	}
	if err != nil {
		return err
	}
	if opts.output != "" {
		fmt.Fprintf(notes, "Wrote %s. %s\n", opts.output, written)
	}
	if blank+open > 0 {
		fmt.Fprintf(notes, "Not final: %d of %d totals, %d of them blank. --final says why.\n", blank+open, all, blank)
	}
	if blank > 0 && opts.format == export.Canvas {
		fmt.Fprintln(notes, "The blank ones are left out, so Canvas keeps what it has for them.")
	}
	return nil
}

// owns reports whether a file is one that the course is read from, or would be if it existed.
func (c *class) owns(file string) bool {
	info, err := os.Stat(file)
	name, _ := filepath.Abs(file)
	return file != "" && slices.ContainsFunc([]string{
		filepath.Join(c.Dir, config.File), filepath.Join(c.Dir, home.File), c.Roster, c.GitHubNames, c.GitHub.AppKey,
		c.Database, c.Database + "-wal", c.usualDatabase,
	}, func(own string) bool {
		other, missing := os.Stat(own)
		return name == own || err == nil && missing == nil && os.SameFile(info, other)
	})
}
