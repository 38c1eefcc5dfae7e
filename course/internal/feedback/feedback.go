// Package feedback writes a student's results as one web page that needs no other file. The page
// is made of plain values that are chosen here, so it holds no staff reason, nothing of another
// student, and no error that names the staff's machines.
package feedback

import (
	"cmp"
	"context"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"slices"
	"time"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoresheet"
	"lockstep/course/internal/scoring"
	"lockstep/grader/render"
	"lockstep/grader/report"
	"lockstep/internal/english"
	"lockstep/internal/tty"
)

//go:embed page.html
var markup string

// Writer writes the pages of one gradebook.
type Writer struct {
	book *gradebook.Book
	page *template.Template
}

// New makes a writer.
func New(book *gradebook.Book) (*Writer, error) {
	parts, err := render.Parts("go tool lockstep replay")
	if err != nil {
		return nil, err
	}
	page, err := parts.New("feedback").Parse(markup)
	return &Writer{book, page}, err
}

type page struct {
	Course, Reader, Headline string
	Term                     []string
	Shared                   bool
	Assignments              []assignment
}

type assignment struct {
	ID, Title, Score, Sum string
	Terms, Caveats        []string
	Rows                  []row
	Files                 []file
	Reports               []report.Exercise
}

// row is an exercise or a manual item.
type row struct {
	Name, Score, How, Comment string
	Deductions                []string
}

// Write writes a student's own page.
func (w *Writer) Write(ctx context.Context, out io.Writer, s scoresheet.Statement) error {
	p := page{Reader: tty.Line(s.Student.ID)}
	if s.Student.Name != "" {
		p.Reader = tty.Line(s.Student.Name + " (" + s.Student.ID + ")")
	}
	whole := s.Whole()
	s.Term.Assignments = slices.DeleteFunc(slices.Clone(s.Term.Assignments), func(a scoring.Assignment) bool {
		return !a.Released(time.Now()) && a.Status == scoring.Missing && a.Score == nil
	})
	if total := s.Term.Total; whole && total.SoFar != nil {
		if p.Term, p.Headline = s.TermTotal(), english.Points(total.SoFar)+"%"; total.Percent == nil {
			p.Headline += " so far"
		}
	}
	return w.write(ctx, out, p, s)
}

// WriteShared writes a page that all of a team may read, from a term that was worked out for that audience.
func (w *Writer) WriteShared(ctx context.Context, out io.Writer, s scoresheet.Statement) error {
	return w.write(ctx, out, page{Reader: "The team's result", Shared: true}, s)
}

func (w *Writer) write(ctx context.Context, out io.Writer, p page, s scoresheet.Statement) error {
	p.Course = s.Course.Name
	for i := range s.Term.Assignments {
		section, err := w.section(ctx, s, &s.Term.Assignments[i])
		if err != nil {
			return err
		}
		p.Assignments = append(p.Assignments, section)
	}
	if len(p.Assignments) == 1 {
		p.Headline, p.Term = p.Assignments[0].Score, nil
	}
	return w.page.Execute(out, p)
}

func (w *Writer) section(ctx context.Context, s scoresheet.Statement, a *scoring.Assignment) (section assignment, err error) {
	section = assignment{ID: a.ID, Title: a.Title, Score: scoresheet.Score(a), Terms: s.Dates(a), Caveats: caveats(a)}
	switch {
	case a.Score == nil && a.Excusal == nil:
		section.Score = "no score yet"
	case a.Override != nil:
		section.Sum = english.Points(a.Score) + ", set by the staff"
	default:
		section.Sum = scoresheet.Sum(a)
	}
	if a.Team != "" {
		section.Terms = append(section.Terms, "Team: "+tty.Line(a.Team)+".")
	}
	for i := range a.Work {
		e := &a.Work[i]
		shown := shownOf(e)
		section.Rows = append(section.Rows, exerciseRow(s, a, e, shown))
		if shown == nil {
			continue
		}
		result, err := w.book.Result(ctx, shown.Report, *e.Exercise)
		if err != nil {
			return section, err
		}
		section.Reports = append(section.Reports, result)
	}
	for _, item := range a.Items {
		section.Rows = append(section.Rows, itemRow(item))
	}
	section.Files, err = w.commented(ctx, s.Course, a)
	return section, err
}

func caveats(a *scoring.Assignment) (all []string) {
	if slices.ContainsFunc(a.Holding(), func(u *scoring.Unread) bool { return u.Student != "" && u.Kind != gradebook.Untimed }) {
		all = append(all, "Something that was handed in could not be read. Ask the staff about it.")
	}
	if !a.Final() {
		all = append(all, "This is not final.")
	}
	if a.Dropped {
		all = append(all, "It is dropped from your total for the term.")
	}
	return all
}

// shownOf gives the submission that counts, or else the newest that has a report, or nil.
func shownOf(e *scoring.Exercise) *scoring.Submission {
	for i := range slices.Backward(e.Submissions) {
		if e.Submissions[i].Report != nil {
			return cmp.Or(e.Counted, &e.Submissions[i])
		}
	}
	return nil
}

func exerciseRow(s scoresheet.Statement, a *scoring.Assignment, e *scoring.Exercise, shown *scoring.Submission) row {
	r := row{Name: e.ID, Score: english.Points(e.Score) + " of " + english.Points(&e.MaxScore)}
	switch {
	case e.Override != nil:
		r.How = "Set by the staff."
	case e.Status == scoring.Waiting || e.Status == scoring.Error:
		r.How = "Not graded yet."
	case e.Counted != nil:
		r.How = fmt.Sprintf("%s. Handed in at %s.", s.Arithmetic(a, shown), s.Course.Format(shown.Since))
	case len(e.Submissions) > 0:
		r.How = "Handed in too late to count."
	default:
		r.How = nothing(e.Score)
	}
	return r
}

func nothing(score *float64) string {
	if score == nil {
		return "Nothing has been received so far."
	}
	return "Nothing was handed in."
}

func itemRow(item scoring.Item) row {
	r := row{Name: item.Name, Score: scoresheet.Worth(item), How: "Not marked yet."}
	if item.Status == scoring.Missing {
		r.How = nothing(item.Score)
	}
	if m := item.Mark; m != nil {
		r.How, r.Comment = "Marked by "+tty.Line(m.Who)+".", tty.Clean(m.Comment)
		for _, d := range m.Deductions {
			r.Deductions = append(r.Deductions, scoresheet.Deduction(d))
		}
	}
	return r
}
