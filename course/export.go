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
	case format == export.Feedback:
		return "", errors.New("feedback is a page for each student; name a new folder, as in --output feedback")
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
	noteAll(notes, "Changed since they were exported as final", grades.Changes())
	noteAll(notes, "Benchmarks that had no clear result, and keep their points", grades.Inconclusive())
	noteAll(notes, "Marked before the newest work came; give the mark again if it still holds", grades.Outdated())
	if opts.Final {
		if err := grades.CheckFinal(); err != nil {
			return err
		}
	}
	var written string
	give := func() (err error) {
		written, err = c.give(ctx, out, grades, format, opts.Output)
		return err
	}
	if opts.Final && format != export.Sources {
		err = grades.Finalise(ctx, c.Book, give)
	} else {
		err = give()
	}
	if err != nil {
		return err
	}
	all, blank, open := grades.Count()
	if opts.Output != "" {
		fmt.Fprintf(notes, "Wrote %s. %s\n", opts.Output, written)
	}
	if blank+open > 0 {
		fmt.Fprintf(notes, "Not final: %d of %d totals, %d of them blank. --final says why.\n", blank+open, all, blank)
	}
	if blank > 0 && format == export.Canvas {
		fmt.Fprintln(notes, "The blank ones are left out, so Canvas keeps what it has for them.")
	}
	if format == export.Moodle && slices.ContainsFunc(assignments, func(a config.Assignment) bool { return a.BonusPoints() > 0 }) {
		fmt.Fprintln(notes, `Moodle takes no grade above the maximum, so what lies above is in a column "Bonus: …". Map it to an item of extra credit.`)
	}
	return nil
}

func noteAll(notes io.Writer, heading string, lines []string) {
	if len(lines) > 0 {
		fmt.Fprintf(notes, "%s:\n  %s\n", heading, strings.Join(lines, "\n  "))
	}
}

// give writes the grades, and says how much that was.
func (c *class) give(ctx context.Context, out io.Writer, grades *export.Grades, format export.Format, output string) (written string, _ error) {
	switch {
	case format == export.Sources:
		count, err := grades.WriteSources(ctx, c.Book, output)
		return fmt.Sprintf("Submissions: %d. Work that is not graded yet is left out.", count), err
	case format == export.Feedback:
		uploads, err := grades.WriteFeedback(ctx, c.Book, output)
		return fmt.Sprintf("Pages: %d, of which %d are named for an upload to Canvas or Moodle.", len(c.Students), uploads), err
	case output == "":
		return "", grades.Write(out, format)
	}
	all, _, _ := grades.Count()
	return fmt.Sprintf("Totals: %d.", all), grades.WriteFile(output, format)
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
