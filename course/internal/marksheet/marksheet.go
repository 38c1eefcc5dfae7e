package marksheet

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/scoring"
	"lockstep/course/internal/staff"
	"lockstep/internal/english"
)

// Import is a sheet on its way into the gradebook.
type Import struct {
	File      string // its name, for messages
	Sheet     *roster.Sheet
	Students  []roster.Student
	Of        []config.Assignment // those that it may be about; each has manual items
	Overwrite bool                // the sheet holds, whatever has been marked since
}

// Result says what came of a sheet.
type Result struct {
	Recorded, Same int
	Notes          []string // on what was left out, kept or replaced
}

// subject is what one mark is on. A team goes by the least of its members' ids.
type subject struct{ student, assignment, item string }

// claim is all that the sheet says of a subject.
type claim struct {
	entry
	row                 int
	student, assignment string
	item                scoring.Item
	version             int64 // 0 if the row has none
}

type reader struct {
	Import
	columns    columns
	items      []string
	students   directory
	calculator *scoring.Calculator
	revision   int64
	claims     []*claim
	about      map[subject]*claim
}

// Record records the sheet's marks under m's name.
func (im Import) Record(ctx context.Context, m staff.Member) (result Result, err error) {
	r := reader{Import: im, students: newDirectory(im.Students), about: map[subject]*claim{}}
	var unknown []string
	if r.columns, unknown, err = readHeader(im.Sheet.Headings, im.Of); err != nil {
		return result, roster.Mistakes(im.File, err)
	}
	r.items, result.Notes = r.columns.items(), slices.Clone(im.Sheet.Notes)
	if len(unknown) > 0 {
		result.Notes = append(result.Notes, "these columns are left out, as no item is called so: "+strings.Join(unknown, ", "))
	}
	var mistakes []mistake
	err = m.Book.View(ctx, func(l *gradebook.Ledger) error {
		r.calculator, r.revision = scoring.New(m.Course, l), l.Revision()
		for _, row := range im.Sheet.Rows {
			for _, err := range r.read(row) {
				mistakes = append(mistakes, mistake{row.Number, err})
			}
		}
		return nil
	})
	if err != nil {
		return result, err
	}
	var markings []staff.Marking
	for _, c := range r.claims {
		marking, err := r.weigh(c, m, &result)
		if err != nil {
			mistakes = append(mistakes, mistake{c.row, err})
		} else if marking != nil {
			markings = append(markings, *marking)
		}
	}
	if len(mistakes) > 0 {
		return Result{}, listMistakes(im.File, mistakes)
	}
	m.Seen = &r.revision
	result.Recorded, err = m.Mark(ctx, markings...)
	return result, err
}

type mistake struct {
	row int
	err error
}

func listMistakes(file string, mistakes []mistake) error {
	slices.SortStableFunc(mistakes, func(a, b mistake) int { return a.row - b.row })
	var errs []error
	for _, m := range mistakes {
		errs = append(errs, fmt.Errorf("row %d: %w", m.row, m.err))
	}
	return roster.Mistakes(file, errs...)
}

var summary = regexp.MustCompile(`(?i)^((grand )?totals?|sum|count|average|avg|mean|median|min(imum)?|max(imum)?):?$`)

// read adds a row to the claims. A row without marks may hold anything.
func (r *reader) read(row roster.SheetRow) (mistakes []error) {
	if row.Err != nil {
		return []error{row.Err}
	}
	filled := slices.DeleteFunc(slices.Clone(r.items), func(item string) bool {
		return r.columns.cell(row, item, scorePart)+r.columns.cell(row, item, commentPart)+r.columns.cell(row, item, deductionsPart) == ""
	})
	if len(filled) == 0 {
		return nil
	}
	student, unknown := r.students.find(row)
	if unknown != nil && summary.MatchString(cmp.Or(row.Who, row.Name)) {
		return nil
	}
	assignment, unnamed := r.assignment(r.columns.cell(row, "", assignmentPart))
	version, foreign := r.version(r.columns.cell(row, "", versionPart))
	if err := cmp.Or(unknown, unnamed, foreign); err != nil {
		return []error{err}
	}
	term := r.calculator.Term(student.ID)
	a := term.Assignment(assignment)
	for _, name := range filled {
		c := claim{row: row.Number, student: student.ID, assignment: a.ID, version: version}
		var err error
		if c.item, c.entry, err = r.entry(row, a, name); err == nil {
			err = r.add(subject{slices.Min(append([]string{student.ID}, a.TeamMates...)), a.ID, c.item.Name}, &c)
		}
		if err != nil {
			mistakes = append(mistakes, err)
		}
	}
	return mistakes
}

func (r *reader) entry(row roster.SheetRow, a *scoring.Assignment, name string) (item scoring.Item, e entry, err error) {
	if item, err = itemOf(a, cmp.Or(name, fold(r.columns.cell(row, "", itemPart)))); err != nil {
		return item, e, err
	}
	if i, has := r.columns[column{name, scorePart}]; has {
		if err := checkPoints(r.Sheet.Headings[i], *item.Item); err != nil {
			return item, e, err
		}
	}
	e, err = parseEntry(item, r.columns.cell(row, name, scorePart), r.columns.cell(row, name, commentPart), r.columns.cell(row, name, deductionsPart))
	return item, e, err
}

func (r *reader) add(s subject, c *claim) error {
	earlier := r.about[s]
	if earlier == nil {
		r.about[s], r.claims = c, append(r.claims, c)
		return nil
	}
	merged, agree := earlier.merge(c.entry)
	switch {
	case agree:
		earlier.entry, earlier.version = merged, min(earlier.version, c.version)
		return nil
	case earlier.student == c.student:
		return fmt.Errorf("it disagrees on %q with row %d, which is %s's too; remove one", s.item, earlier.row, c.student)
	}
	return fmt.Errorf("it disagrees on %q with row %d, and %s and %s are a team, which has one mark; make them alike, or leave one blank",
		s.item, earlier.row, earlier.student, c.student)
}

func (r *reader) assignment(cell string) (string, error) {
	var ids []string
	for _, a := range r.Of {
		if fold(cell) == fold(a.ID) || fold(cell) == fold(a.Title) || cell == "" && len(r.Of) == 1 {
			return a.ID, nil
		}
		ids = append(ids, a.ID)
	}
	if cell == "" {
		return "", fmt.Errorf("it could be about %s; name the assignment after `lockstep mark`, or in a column %q", strings.Join(ids, " or "), AssignmentHeading)
	}
	return "", fmt.Errorf("it is about %q, and marks are taken for %s", cell, strings.Join(ids, ", "))
}

func (r *reader) version(cell string) (int64, error) {
	revision, err := strconv.ParseInt(strings.TrimPrefix(fold(cell), "v"), 10, 64)
	if cell != "" && (err != nil || revision > r.revision) {
		return 0, fmt.Errorf("the %s %q is not from this gradebook; empty that column, or start from a new sheet", VersionHeading, cell)
	}
	return revision, nil
}

func itemOf(a *scoring.Assignment, name string) (scoring.Item, error) {
	var names []string
	for _, item := range a.Items {
		if fold(item.Name) == name || name == "" && len(a.Items) == 1 {
			return item, nil
		}
		names = append(names, item.Name)
	}
	if name == "" {
		return scoring.Item{}, fmt.Errorf(`it does not say which of %q it is about; name the item in each heading, or in a column "item"`, names)
	}
	return scoring.Item{}, fmt.Errorf("%s has no manual item %q; it has %q", a.ID, name, names)
}

// weigh compares a claim with the marks that the item has had since the sheet was written. It gives
// nil if the claim brings nothing new.
func (r *reader) weigh(c *claim, m staff.Member, result *Result) (*staff.Marking, error) {
	item := c.item
	says := func(mark *gradebook.Mark) bool { return c.says(mark, item.Points) }
	if item.Mark != nil && says(item.Mark) {
		result.Same++
		return nil, nil
	}
	newer := slices.IndexFunc(item.History, func(mark *gradebook.Mark) bool { return mark.ID > c.version })
	if newer >= 0 && !r.Overwrite {
		last := item.History[len(item.History)-1]
		if slices.ContainsFunc(item.History[max(0, newer-1):], says) {
			result.Notes = append(result.Notes, fmt.Sprintf("row %d is out of date, and left out: %s", c.row, c.describe(m.Course, last)))
			return nil, nil
		} else if last.Who != m.Name {
			return nil, fmt.Errorf("%s, which the sheet does not know of; empty the cells, or replace it with --overwrite", c.describe(m.Course, last))
		}
	}
	marking, err := c.over(item)
	switch {
	case err != nil:
		return nil, err
	case marking.Score != nil && *marking.Score > item.Points:
		return nil, fmt.Errorf("%q is worth %s at most, not %s", item.Name, english.Points(&item.Points), english.Points(marking.Score))
	case item.Mark != nil:
		result.Notes = append(result.Notes, fmt.Sprintf("row %d replaces a mark: %s", c.row, c.describe(m.Course, item.Mark)))
	}
	marking.Student, marking.Assignment, marking.Where = c.student, c.assignment, fmt.Sprintf("%s: row %d", r.File, c.row)
	return &marking, nil
}

func (c *claim) describe(course *config.Course, m *gradebook.Mark) string {
	if m.Score == nil {
		return fmt.Sprintf("%s withdrew %s's mark for %q at %s", m.Who, c.student, c.item.Name, course.Format(m.At))
	}
	return fmt.Sprintf("%s gave %s %s for %q at %s", m.Who, c.student, english.Points(m.Score), c.item.Name, course.Format(m.At))
}
