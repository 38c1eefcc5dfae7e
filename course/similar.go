package course

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"lockstep/course/internal/similar"
	"lockstep/grader/render"
	"lockstep/internal/english"
	"lockstep/internal/tty"
)

// SimilarOptions are the flags of similar.
type SimilarOptions struct {
	Place
	JSON    bool
	Against []string // folders of earlier work
}

// Similar lists the pairs of solutions that are alike in the named assignments, or in all.
func Similar(ctx context.Context, out, notes io.Writer, names []string, opts SimilarOptions) error {
	c, err := opts.openToRead(ctx)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	c.mentionRosterNotes(notes)
	assignments, err := c.assignments(names)
	if err != nil {
		return err
	}
	var ids []string
	for _, a := range assignments {
		for _, e := range a.Exercises {
			ids = append(ids, e.ID)
		}
	}
	results, general, err := similar.Class{Course: c.Course, Book: c.Book, Students: c.Students, Earlier: opts.Against}.FindAll(ctx, ids)
	if err != nil {
		return err
	}
	var pairs []similar.Pair
	compared := 0
	for _, r := range results {
		pairs, compared = append(pairs, r.Pairs...), compared+r.Compared
		for _, note := range r.Notes {
			fmt.Fprintf(notes, "%s: %s\n", r.Exercise, tty.Line(note))
		}
	}
	for _, note := range general {
		fmt.Fprintln(notes, tty.Line(note))
	}
	slices.SortFunc(pairs, similar.Compare)
	if opts.JSON {
		err = c.writePairsJSON(ctx, out, pairs)
	} else if len(pairs) > 0 {
		err = c.writePairs(out, pairs)
	}
	switch {
	case err != nil:
	case compared == 0:
		fmt.Fprintln(notes, "The gradebook has no work to compare. `lockstep grade` takes it in.")
	case len(pairs) == 0:
		fmt.Fprintf(notes, "No pair stands out among %s.\n", english.Count(compared, "solution"))
	default:
		fmt.Fprintf(notes, "%s among %s. Read both sides before you judge: `lockstep serve` shows them. No score has changed.\n",
			english.Count(len(pairs), "pair"), english.Count(compared, "solution"))
	}
	return err
}

func (c *class) writePairs(out io.Writer, pairs []similar.Pair) error {
	labels := map[string]string{}
	for _, s := range c.Students {
		labels[s.ID] = label(s)
	}
	who := func(w similar.Work) string {
		if w.Submission == nil {
			return w.ID
		}
		text := labels[w.ID]
		if len(w.Mates) > 0 {
			text += " with " + strings.Join(w.Mates, ", ")
		}
		return text
	}
	when := func(w similar.Work) string {
		if w.Submission == nil {
			return "earlier work"
		}
		return c.Format(w.Submission.At)
	}
	table := tty.NewTable(out)
	table.Row("Alike", "Tokens", "Exercise", "A", "Handed in", "B", "Handed in")
	for _, p := range pairs {
		table.Row(fmt.Sprintf("%.0f%%", 100*p.Similarity), strconv.Itoa(p.Tokens), p.Exercise, who(p.A), when(p.A), who(p.B), when(p.B))
	}
	return table.Flush()
}

type pairData struct {
	Exercise   string   `json:"exercise"`
	A          string   `json:"a"`
	B          string   `json:"b"`
	Similarity float64  `json:"similarity"`
	Tokens     int      `json:"tokens"`
	Earlier    bool     `json:"earlier"`
	WorkA      workData `json:"a_work"`
	WorkB      workData `json:"b_work"`
}

type workData struct {
	Mates    []string            `json:"team_mates,omitempty"`
	HandedIn time.Time           `json:"handed_in,omitzero"`
	Commit   string              `json:"commit,omitempty"`
	Counts   bool                `json:"counts"`
	Lines    map[string][][2]int `json:"lines"`
}

func (c *class) writePairsJSON(ctx context.Context, out io.Writer, pairs []similar.Pair) error {
	data := []pairData{}
	for _, p := range pairs {
		a, b, err := p.Files(ctx, c.Book)
		if err != nil {
			return err
		}
		data = append(data, pairData{p.Exercise, p.A.ID, p.B.ID, p.Similarity, p.Tokens, p.B.Submission == nil, c.workData(p.A, a), c.workData(p.B, b)})
	}
	return render.WriteJSON(out, data)
}

func (c *class) workData(w similar.Work, files []similar.File) workData {
	data := workData{Mates: w.Mates, Counts: w.Counts, Lines: map[string][][2]int{}}
	if w.Submission != nil {
		data.HandedIn, data.Commit = w.Submission.At.In(c.Zone), w.Submission.Commit
	}
	for _, f := range files {
		for _, s := range f.Shared {
			data.Lines[f.Name] = append(data.Lines[f.Name], [2]int{s.First, s.Last})
		}
	}
	return data
}
