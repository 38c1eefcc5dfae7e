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

	"golang.org/x/term"

	"lockstep/course/internal/config"
	"lockstep/course/internal/export"
	"lockstep/course/internal/home"
)

// ExportOptions are the flags of export.
type ExportOptions struct {
	Place
	Format string // one of [ExportFormats]; by default as the output's name ends
	Output string
	Final  bool
}

// ExportFormats lists the formats that [Export] writes.
func ExportFormats() (formats []string) {
	for _, f := range export.Formats() {
		formats = append(formats, string(f))
	}
	return formats
}

// settle chooses the format if no flag has, and checks that it can go where it is sent.
func (o *ExportOptions) settle(out io.Writer) (export.Format, error) {
	format := export.Format(strings.ToLower(o.Format))
	if format != "" && !slices.Contains(export.Formats(), format) {
		return "", fmt.Errorf("there is no format %q; choose one of %s", o.Format, strings.Join(ExportFormats(), ", "))
	}
	if o.Output == "-" {
		o.Output = ""
	}
	ending := export.Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(o.Output), ".")))
	if format == "" {
		if format = export.CSV; ending == export.XLSX || ending == export.JSON {
			format = ending
		}
	}
	file, isFile := out.(*os.File)
	switch {
	case o.Output != "":
	case format == export.Sources:
		return "", errors.New("sources are written as folders; name a new one, as in --output sources")
	case format == export.XLSX && isFile && term.IsTerminal(int(file.Fd())):
		return "", errors.New("a terminal cannot show a workbook; add --output grades.xlsx")
	}
	return format, nil
}

// Export writes the grades of the named assignments, or of all.
func Export(ctx context.Context, out, notes io.Writer, names []string, opts ExportOptions) error {
	format, err := opts.settle(out)
	if err != nil {
		return err
	}
	c, err := opts.openToRead(ctx)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	c.mentionRosterNotes(notes)
	if c.owns(opts.Output) {
		return fmt.Errorf("%s is one of the course's own files; give --output another name", opts.Output)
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
	if kept := grades.Inconclusive(); len(kept) > 0 {
		fmt.Fprintf(notes, "Benchmarks that had no clear result, and keep their points:\n  %s\n", strings.Join(kept, "\n  "))
	}
	if opts.Final {
		if err := grades.CheckFinal(); err != nil {
			return err
		}
	}
	give := func() error {
		if opts.Output == "" {
			return grades.Write(out, format)
		}
		return grades.WriteFile(opts.Output, format)
	}
	all, blank, open := grades.Count()
	written := fmt.Sprintf("Totals: %d.", all)
	switch {
	case format == export.Sources:
		var count int
		count, err = grades.WriteSources(ctx, c.Book, opts.Output)
		written = fmt.Sprintf("Submissions: %d. Work that is not graded yet is left out.", count)
	case opts.Final:
		err = grades.Finalise(ctx, c.Book, give)
	default:
		err = give()
	}
	if err != nil {
		return err
	}
	if opts.Output != "" {
		fmt.Fprintf(notes, "Wrote %s. %s\n", opts.Output, written)
	}
	if blank+open > 0 {
		fmt.Fprintf(notes, "Not final: %d of %d totals, %d of them blank. --final says why.\n", blank+open, all, blank)
	}
	if blank > 0 && format == export.Canvas {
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
