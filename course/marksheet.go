package course

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"lockstep/course/internal/config"
	"lockstep/course/internal/export"
	"lockstep/course/internal/marksheet"
	"lockstep/course/internal/roster"
	"lockstep/internal/english"
	"lockstep/internal/tty"
)

// MarkSheetOptions are the flags of mark, for a spreadsheet.
type MarkSheetOptions struct {
	Place
	File, By, Encoding string
	Overwrite          bool
}

// withItems finds those of the named assignments, or of all, that have manual items.
func (c *class) withItems(names []string) ([]config.Assignment, error) {
	assignments, err := c.assignments(names)
	if assignments = slices.DeleteFunc(assignments, func(a config.Assignment) bool { return len(a.Manual) == 0 }); err == nil && len(assignments) == 0 {
		err = fmt.Errorf("%s has no manual items; add [[assignment.manual]] with a name and points to %s", cmp.Or(strings.Join(names, ", "), "the course"), config.File)
	}
	return assignments, err
}

// WriteMarkSheet writes a sheet for an assignment's marks, with those that it has.
func WriteMarkSheet(ctx context.Context, out io.Writer, names []string, opts MarkSheetOptions) error {
	c, err := opts.openToRead(ctx)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	assignments, err := c.withItems(names)
	switch {
	case err != nil:
		return err
	case len(assignments) > 1:
		return fmt.Errorf("a sheet is for one assignment; name one of %s", strings.Join(assignmentIDs(assignments), ", "))
	case c.owns(opts.File):
		return fmt.Errorf("%s is one of the course's own files; give --sheet another name", opts.File)
	}
	grades, err := export.Gather(ctx, c.Book, c.Course, c.Students, assignments)
	if err != nil {
		return err
	}
	rows, err := grades.WriteMarkSheet(opts.File)
	if err == nil {
		fmt.Fprintf(out, "Wrote %s, with %s. Fill it in, and run `lockstep mark --from %[1]s`.\n", opts.File, english.Count(rows, "row"))
	}
	return err
}

// ReadMarkSheet records all of a sheet's marks, or none.
func ReadMarkSheet(ctx context.Context, out, notes io.Writer, names []string, opts MarkSheetOptions) error {
	c, err := opts.open(ctx)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	im := marksheet.Import{File: opts.File, Students: c.Students, Overwrite: opts.Overwrite}
	if im.Of, err = c.withItems(names); err != nil {
		return err
	}
	var result marksheet.Result
	if im.Sheet, err = roster.ReadSheet(opts.File, cmp.Or(opts.Encoding, c.Encoding)); err == nil {
		result, err = im.Record(ctx, c.member(opts.By))
	}
	if err != nil {
		return fmt.Errorf("no mark was recorded:\n%w", err)
	}
	for _, note := range result.Notes {
		fmt.Fprintln(notes, tty.Line(opts.File+": "+note))
	}
	fmt.Fprintf(out, "Recorded %s. Unchanged: %d.\n", english.Count(result.Recorded, "mark"), result.Same)
	terms, err := c.terms(ctx, studentIDs(c.Students))
	for _, remark := range marksDue(terms, im.Of) {
		fmt.Fprintln(out, remark)
	}
	return err
}
