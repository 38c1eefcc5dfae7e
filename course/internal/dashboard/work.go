package dashboard

import (
	"bytes"
	"context"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
)

// work is the page of all that one student has handed in for an assignment.
type work struct {
	file
	Assignment *scoring.Assignment
	Parts      []*part
	Newest     int64 // the id of the last version that is not too late

	Round          round
	Previous, Next string // students
	Waiting        int
	Before         *handled
	Colleagues     []string // who have it open too

	query url.Values
}

// part is an exercise or a written answer, at one of its versions.
type part struct {
	Name     string
	Exercise *scoring.Exercise // nil for an answer
	Versions []*version        // oldest first
	Shown    *version          // nil if there is none
	Base     *version          // the one that changes are shown against, or nil
	Listings []listing
	Document string // the address of an answer as a file
	PDF      bool
	Refusal  string // why not all of the source could be kept
}

// version is a submission or a written answer.
type version struct {
	ID   int64
	Hash string
	gradebook.Delivery
	DaysLate        int
	TooLate, Counts bool
	AfterMark       bool // it came after a mark that is in force
	Comments        int
	Submission      *scoring.Submission // nil for an answer
}

func partsOf(a *scoring.Assignment) (parts []*part) {
	for _, answer := range a.Answers {
		i := slices.IndexFunc(parts, func(p *part) bool { return p.Name == answer.Name })
		if i < 0 {
			i, parts = len(parts), append(parts, &part{Name: answer.Name})
		}
		parts[i].Versions = append(parts[i].Versions, &version{
			ID: answer.ID, Hash: answer.Document, Delivery: answer.Delivery, DaysLate: answer.DaysLate, TooLate: answer.TooLate, Counts: answer.Current,
		})
	}
	for i := range a.Work {
		e := &a.Work[i]
		p := &part{Name: e.ID, Exercise: e}
		for j := range e.Submissions {
			s := &e.Submissions[j]
			p.Versions = append(p.Versions, &version{
				ID: s.ID, Hash: s.Source, Delivery: s.Delivery, DaysLate: s.DaysLate, TooLate: s.TooLate, Counts: s == e.Counted, Submission: s,
			})
		}
		parts = append(parts, p)
	}
	return parts
}

func newestVersion(a *scoring.Assignment) (id int64) {
	for _, p := range partsOf(a) {
		for _, v := range p.Versions {
			if !v.TooLate {
				id = max(id, v.ID)
			}
		}
	}
	return id
}

func (d *dashboard) workPage(r *http.Request) (frame, error) {
	ctx, query := r.Context(), r.URL.Query()
	w := &work{Round: roundOf(query), Before: d.handled(r), query: query}
	var err error
	if w.file, w.Assignment, err = d.standing(ctx, query.Get("student"), w.Round.Assignment); err != nil {
		return frame{}, err
	}
	w.Parts, w.Newest = partsOf(w.Assignment), newestVersion(w.Assignment)
	for _, p := range w.Parts {
		if p.choose(w.Assignment, query.Get("show")); p.Shown == nil {
			continue
		}
		if err := d.list(ctx, w, p); err != nil {
			return frame{}, err
		}
	}
	c, err := d.class(ctx)
	if err != nil {
		return frame{}, err
	}
	g, err := c.group(w.Round.Assignment)
	if i := c.indexOf(w.Student.ID); i >= 0 && err == nil {
		staff, key := visitorOf(r).Staff, c.rows[i].workKey(g)
		d.desks.take(staff, w.Round, key)
		w.Colleagues, w.Waiting = d.desks.others(staff, w.Round, key), len(w.Round.waiting(c, g, ""))
		w.Previous, w.Next = w.Round.neighbours(c, w.Student.ID)
	}
	return frame{Course: w.Course, Title: w.Name + ", " + w.Assignment.ID, Content: w, Revision: w.revision}, err
}

// Show is the address of this page with another version.
func (w *work) Show(id int64) string {
	return address("work", w.query, "show", decimal(id)) + "#v" + decimal(id)
}

// choose shows the version that was asked for, or the one that counts, or the last. It compares that
// with the one before, or if it came after a mark, with the one that was there to be marked.
func (p *part) choose(a *scoring.Assignment, asked string) {
	for _, v := range p.Versions {
		v.AfterMark = slices.ContainsFunc(a.Items, func(item scoring.Item) bool { return item.Mark != nil && item.Mark.ID < v.ID })
		v.Comments = len(p.comments(a, v))
	}
	at := -1
	for _, wanted := range []func(*version) bool{
		func(*version) bool { return true },
		func(v *version) bool { return !v.TooLate },
		func(v *version) bool { return v.Counts },
		func(v *version) bool { return decimal(v.ID) == asked },
	} {
		for i, v := range p.Versions {
			if wanted(v) {
				at, p.Shown = i, v
			}
		}
	}
	for _, v := range p.Versions[:max(at, 0)] {
		if p.Base == nil || p.Base.AfterMark || !v.AfterMark || !p.Outdates(a) {
			p.Base = v
		}
	}
}

// Outdates reports whether a mark waits to be looked at again, and p has changed since.
func (p *part) Outdates(a *scoring.Assignment) bool {
	return slices.ContainsFunc(a.Items, func(item scoring.Item) bool {
		return item.Outdated && slices.ContainsFunc(p.Versions, func(v *version) bool { return v.ID > item.Mark.ID && !v.TooLate })
	})
}

// ExerciseID is empty for an answer.
func (p *part) ExerciseID() string {
	if p.Exercise == nil {
		return ""
	}
	return p.Exercise.ID
}

func (p *part) comments(a *scoring.Assignment, v *version) []*gradebook.Comment {
	return slices.DeleteFunc(slices.Clone(a.Comments), func(c *gradebook.Comment) bool {
		return c.Exercise != p.ExerciseID() || c.Source != v.Hash || p.Exercise == nil && c.File != p.Name
	})
}

// Elsewhere counts the comments on versions that are not shown.
func (p *part) Elsewhere() (comments int) {
	counted := []string{p.Shown.Hash}
	for _, v := range p.Versions {
		if !slices.Contains(counted, v.Hash) {
			comments, counted = comments+v.Comments, append(counted, v.Hash)
		}
	}
	return comments
}

func (d *dashboard) list(ctx context.Context, w *work, p *part) error {
	files, refusal, err := d.filesOf(ctx, p, p.Shown)
	if err != nil {
		return err
	}
	if p.Refusal = refusal; p.Exercise == nil {
		p.Document = answerAddress(w.Student.ID, p.Shown.ID)
		if p.PDF = isPDF(p.Name, files[p.Name]); p.PDF {
			return nil
		}
	}
	before := files
	if p.Base != nil {
		if before, _, err = d.filesOf(ctx, p, p.Base); err != nil {
			return err
		}
	}
	p.Listings = listingsOf(before, files)
	for _, c := range p.comments(w.Assignment, p.Shown) {
		if i := slices.IndexFunc(p.Listings, func(l listing) bool { return l.File == c.File }); i >= 0 {
			p.Listings[i].attach(c)
		}
	}
	return nil
}

func (d *dashboard) filesOf(ctx context.Context, p *part, v *version) (files map[string][]byte, refusal string, _ error) {
	if p.Exercise == nil {
		content, err := d.Book.Document(ctx, v.Hash)
		return map[string][]byte{p.Name: content}, "", err
	}
	source, err := d.Book.Source(ctx, v.Hash)
	if source.Refusal != nil {
		refusal = source.Refusal.Message
	}
	return source.Files, refusal, err
}

// isPDF goes by the content. Readers of PDF take its mark anywhere in the first kilobyte, where a
// text might only mention it.
func isPDF(name string, content []byte) bool {
	at := bytes.Index(content[:min(len(content), 1024)], []byte("%PDF-"))
	return at == 0 || at > 0 && strings.EqualFold(path.Ext(name), ".pdf")
}
