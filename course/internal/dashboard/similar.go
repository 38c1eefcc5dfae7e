package dashboard

import (
	"fmt"
	"net/http"
	"slices"
	"time"

	"lockstep/course/internal/similar"
)

const mostPairs = 200

// likeness is the page of an exercise's similar pairs, or of one of them.
type likeness struct {
	Exercises []tab
	Exercise  string // empty until one is chosen
	Search    string

	Result   *similar.Result // nil while the comparison runs
	Trouble  error
	At       time.Time
	Outdated bool
	Pairs    []pairing
	More     int
}

type pairing struct {
	Percent, Tokens int
	Address         string
	Sides           [2]side
}

type side struct {
	similar.Work
	Authors  []*row // none for earlier work
	Address  string // of its submission
	Listings []listing
}

func (d *dashboard) likeness(r *http.Request) (*class, likeness, error) {
	start := time.Now()
	c, err := d.class(r.Context())
	if err != nil {
		return nil, likeness{}, err
	}
	l := likeness{Exercise: r.URL.Query().Get("exercise"), Search: r.URL.Query().Get("q")}
	s, err := c.scope("similar", nil)
	for _, e := range s.exercises() {
		l.Exercises = append(l.Exercises, tab{e.ID, address("similar", nil, "exercise", e.ID), e.ID == l.Exercise})
	}
	if l.Exercise == "" || err != nil {
		return c, l, err
	}
	of, err := c.exercise(l.Exercise)
	if err != nil {
		return nil, l, err
	}
	if last := d.comparison(c, of.ID, false); last.ends(patience - time.Since(start)) {
		l.Result, l.Trouble, l.At, l.Outdated = last.result, last.err, last.at, last.outdated(c, of)
	}
	return c, l, nil
}

func (l likeness) frame(c *class) frame {
	f := frame{Course: c.course, Title: "Similar work", Content: l}
	if l.Exercise != "" && l.Result == nil && l.Trouble == nil {
		f.Reload = 2
	}
	return f
}

func (d *dashboard) similarPage(r *http.Request) (frame, error) {
	c, l, err := d.likeness(r)
	if err != nil {
		return frame{}, err
	} else if l.Result == nil {
		return l.frame(c), nil
	}
	matches, found := searchFor(l.Search), map[string]bool{}
	for _, student := range c.rows {
		found[student.ID] = matches(student)
	}
	for _, p := range l.Result.Pairs {
		switch ids := slices.Concat([]string{p.A.ID, p.B.ID}, p.A.Mates, p.B.Mates); {
		case l.Search != "" && !slices.ContainsFunc(ids, func(id string) bool { return found[id] }):
		case len(l.Pairs) == mostPairs:
			l.More++
		default:
			l.Pairs = append(l.Pairs, c.pairing(p))
		}
	}
	return l.frame(c), nil
}

func (c *class) pairing(p similar.Pair) pairing {
	of, _ := c.exercise(p.Exercise) // the page has found it
	shown := pairing{Percent: int(100*p.Similarity + 0.5), Tokens: p.Tokens, Address: address("pair", nil, "exercise", p.Exercise, "a", p.A.ID, "b", p.B.ID)}
	for i, w := range []similar.Work{p.A, p.B} {
		if shown.Sides[i].Work = w; w.Submission == nil {
			continue
		}
		shown.Sides[i].Address = versionAddress(w.ID, of.Assignment, w.Submission.ID)
		for _, id := range append([]string{w.ID}, w.Mates...) {
			if at := c.indexOf(id); at >= 0 {
				shown.Sides[i].Authors = append(shown.Sides[i].Authors, c.rows[at])
			}
		}
	}
	return shown
}

func (d *dashboard) pairPage(r *http.Request) (frame, error) {
	c, l, err := d.likeness(r)
	if err != nil {
		return frame{}, err
	} else if l.Result == nil {
		return l.frame(c), nil
	}
	p, listed := l.Result.Pair(r.URL.Query().Get("a"), r.URL.Query().Get("b"))
	if !listed {
		return frame{}, notFound(fmt.Sprintf("The last comparison of %s has no such pair.", l.Exercise))
	}
	a, b, err := p.Files(r.Context(), d.Book)
	l.Pairs = []pairing{c.pairing(p)}
	l.Pairs[0].Sides[0].Listings, l.Pairs[0].Sides[1].Listings = shared(a, "a", "b"), shared(b, "b", "a")
	return l.frame(c), err
}

// shared lists one side's files. Each shared line links to where its run lies on the other side.
func shared(files []similar.File, ours, theirs string) []listing {
	anchor := func(side, file string, line int) string { return fmt.Sprintf("%s%s-%d", side, fileKey(file), line) }
	texts, spans := map[string][]byte{}, map[string][]similar.Span{}
	for _, f := range files {
		texts[f.Name], spans[f.Name] = []byte(f.Text), f.Shared
	}
	listings := listingsOf(texts, texts)
	for _, l := range listings {
		for i := range l.Lines {
			l.Lines[i].Anchor = anchor(ours, l.File, i+1)
		}
		for _, span := range spans[l.File] {
			for i := span.First - 1; i < min(span.Last, len(l.Lines)); i++ {
				l.Lines[i].Class, l.Lines[i].Twin = "shared", anchor(theirs, span.OtherFile, span.OtherLine)
			}
		}
	}
	return listings
}

func (d *dashboard) compareAgain(s sent) (string, error) {
	c, err := d.class(s.Context())
	if err == nil {
		_, err = c.exercise(s.subject)
	}
	if err == nil {
		d.comparison(c, s.subject, true)
	}
	return address("similar", nil, "exercise", s.subject), err
}
