package dashboard

import (
	"cmp"
	"context"
	"errors"
	"io"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/staff"
	"lockstep/course/internal/triage"
)

// piece is one piece of unread work, with a case for each assignment and student that it bears on.
type piece struct {
	*triage.Case // the first that is open, or else the first
	cases        []triage.Case
	Student      roster.Student      // whose it is, unless nobody can tell
	Rulings      []*gradebook.Ruling // oldest first
	holders      []string            // those who share it, and their team
}

func (p piece) has(wanted func(triage.Case) bool) bool { return slices.ContainsFunc(p.cases, wanted) }

func assignable(c triage.Case) bool  { return c.Outcome != gradebook.Assigned }
func dismissible(c triage.Case) bool { return c.Open() || c.Outcome == "" }
func dismissed(c triage.Case) bool   { return c.Outcome == gradebook.Dismissed }

// Assignable reports whether it can still become a submission.
func (p piece) Assignable() bool { return p.has(assignable) }

// Dismissible reports whether it waits for a ruling.
func (p piece) Dismissible() bool { return p.has(dismissible) }

// Nameless reports whether staff must say whose it is.
func (p piece) Nameless() bool { return p.Kind == gradebook.Nameless }

// Candidates lists the exercises that it might be.
func (p piece) Candidates() (ids []string) {
	for _, c := range p.cases {
		ids = append(ids, c.Exercises...)
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

func pieceOf(l *gradebook.Ledger, course *config.Course, cases []triage.Case) piece {
	p := piece{Case: &cases[max(0, slices.IndexFunc(cases, func(c triage.Case) bool { return c.Open() }))], cases: cases}
	for _, c := range cases {
		a, _ := course.Assignment(c.Assignment)
		p.holders = append(p.holders, l.Group(c.For, &a).Holders...)
		for _, r := range l.Rulings(c.Assignment, c.Code) {
			if (p.Nameless() || r.Student == "" || slices.Contains(p.holders, r.Student)) && !slices.Contains(p.Rulings, r) {
				p.Rulings = append(p.Rulings, r)
			}
		}
	}
	slices.SortFunc(p.Rulings, func(a, b *gradebook.Ruling) int { return cmp.Compare(a.ID, b.ID) })
	return p
}

// pieces gives the unread work of the whole class, what is open first.
func (d *dashboard) pieces(ctx context.Context) (pieces []piece, f frame, err error) {
	course, students := d.Class()
	scope := triage.Scope{Course: course, Assignments: course.Assignments, Everybody: true}
	byID := map[string]roster.Student{}
	err = d.Book.View(ctx, func(l *gradebook.Ledger) error {
		for _, s := range students {
			if l.HasUnread(s.ID) { // the others would only add to whom an entry of nobody's holds up
				scope.Students, byID[s.ID] = append(scope.Students, s.ID), s
			}
		}
		var settled []piece
		for _, cases := range triage.Pieces(scope.Cases(l)) {
			p := pieceOf(l, course, cases)
			if !p.Nameless() {
				p.Student = byID[p.For]
			}
			if p.Open() {
				pieces = append(pieces, p)
			} else {
				settled = append(settled, p)
			}
		}
		pieces, f = append(pieces, settled...), frame{Course: course, Revision: l.Revision()}
		return nil
	})
	return pieces, f, err
}

func (d *dashboard) unreadPage(r *http.Request) (frame, error) {
	pieces, f, err := d.pieces(r.Context())
	f.Title, f.Content = "Unread work", pieces
	return f, err
}

func (d *dashboard) piece(r *http.Request) (piece, frame, error) {
	pieces, f, err := d.pieces(r.Context())
	if err != nil {
		return piece{}, f, err
	}
	code, student := r.URL.Query().Get("code"), r.URL.Query().Get("student")
	i := slices.IndexFunc(pieces, func(p piece) bool { return p.Code == code && (p.Nameless() || slices.Contains(p.holders, student)) })
	if i < 0 {
		return piece{}, f, notFound("There is no such unread work.")
	}
	return pieces[i], f, nil
}

// hearing is the page of one piece.
type hearing struct {
	piece
	Listings []listing
	Answers  []*gradebook.Answer // that came with it
	Students []*row
}

func (d *dashboard) casePage(r *http.Request) (frame, error) {
	p, f, err := d.piece(r)
	if err != nil {
		return f, err
	}
	c, err := d.class(r.Context())
	if err != nil {
		return f, err
	}
	h := hearing{piece: p, Students: c.rows}
	if p.Source != "" {
		source, err := d.Book.Source(r.Context(), p.Source)
		if err != nil {
			return f, err
		}
		h.Listings = listingsOf(source.Files, source.Files)
	}
	entry := gradebook.PlaceOf(p.Delivery, p.Name)
	unowned, err := d.answersOf(r.Context(), "")
	h.Answers = slices.DeleteFunc(unowned, func(a *gradebook.Answer) bool {
		return !p.Nameless() || a.Assignment != p.Assignment || !strings.HasPrefix(a.Name, entry+"/")
	})
	f.Title, f.Content = "Unread work "+p.Code, h
	return f, err
}

// settle makes a ruling on those cases of a piece that it fits, unless a colleague has just made one.
func (d *dashboard) settle(s sent, fits func(triage.Case) bool, rule func(piece, gradebook.Decision) error) (string, error) {
	p, _, err := d.piece(s.Request)
	if err != nil {
		return "", err
	}
	if n := len(p.Rulings); n > 0 && p.Rulings[n-1].ID > *s.member.Seen {
		last := p.Rulings[n-1]
		return "", &staff.Refusal{Conflict: true, Reason: last.Who + " " + string(last.Outcome) + " it at " + s.member.Course.Format(last.At) +
			", after you had looked; see that first, and then decide again"}
	}
	p.cases = slices.DeleteFunc(slices.Clone(p.cases), func(c triage.Case) bool { return !fits(c) })
	switch {
	case len(p.cases) == 0:
		return "", refuse("this work does not wait for that: it is %s", p.State())
	case s.field("why") == "":
		return "", refuse("give a reason; it is kept with the grade")
	}
	return address("unread", nil), rule(p, gradebook.Decision{Who: s.member.Name, Why: s.field("why"), At: time.Now()})
}

func (d *dashboard) dismiss(s sent) (string, error) {
	fits, outcome := dismissible, gradebook.Dismissed
	if s.withdraws() {
		fits, outcome = dismissed, gradebook.Reopened
	}
	return d.settle(s, fits, func(p piece, decision gradebook.Decision) error {
		return triage.Dismiss(s.Context(), d.Book, s.member.Course, p.cases, outcome, decision)
	})
}

func (d *dashboard) assign(s sent) (string, error) {
	return d.settle(s, assignable, func(p piece, decision gradebook.Decision) (err error) {
		as := triage.Assignment{Student: s.PostFormValue("to"), Exercise: s.field("exercise"), Decision: decision}
		_, students := d.Class()
		if _, known := studentWith(students, as.Student); p.Nameless() && !known {
			return refuse("choose the student whose work it is")
		}
		if p.Undated {
			if as.At, err = s.member.Course.ParseTime(s.field("at")); err != nil {
				return refuse("say when it was handed in: %v", err)
			}
		}
		dir, err := os.MkdirTemp("", "lockstep-upload-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(dir)
		if as.Copy, err = saveCopy(s, dir); err != nil {
			return err
		}
		if _, _, err := triage.Assign(s.Context(), d.Book, s.member.Course, p.cases, as); isConflict(err) {
			return err
		} else if err != nil {
			// Its advice names the command's flags.
			return refuse("%s", strings.NewReplacer("--from "+dir+string(filepath.Separator), "", "give --from", "attach",
				"give --exercise EXERCISE", "choose the exercise").Replace(err.Error()))
		}
		return nil
	})
}

// saveCopy writes the file that came with a form into a folder. It gives "" if none did.
func saveCopy(s sent, dir string) (string, error) {
	upload, header, err := s.FormFile("copy")
	if errors.Is(err, http.ErrMissingFile) || errors.Is(err, http.ErrNotMultipart) {
		return "", nil
	} else if err != nil {
		return "", err
	}
	defer upload.Close()
	content, err := io.ReadAll(upload)
	if err != nil {
		return "", err
	}
	name := filepath.Join(dir, contained(path.Base(header.Filename)))
	return name, os.WriteFile(name, content, 0o600)
}
