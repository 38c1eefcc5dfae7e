package feedback

import (
	"bytes"
	"context"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
	"lockstep/grader/render"
	"lockstep/internal/tty"
)

// file is one version of a file that has comments.
type file struct {
	Name, HandedIn string
	Lines          []line
	Folds          bool     // some lines are far
	Unplaced       []remark // on no line that can be shown, as in a PDF
}

type line struct {
	Number  int
	Spans   []render.Span
	Remarks []remark
	Far     bool // from every remark
}

type remark struct {
	Line      int
	Who, Text string
}

// nearLines is how many lines on each side of a comment are shown at first.
const nearLines = 4

func (w *Writer) commented(ctx context.Context, course *config.Course, a *scoring.Assignment) (files []file, _ error) {
	for left := slices.Clone(a.Comments); len(left) > 0; {
		first := left[0]
		content, err := w.content(ctx, first)
		if err != nil {
			return nil, err
		}
		f := file{Name: tty.Line(first.File), HandedIn: course.Format(handedIn(a, first)), Lines: linesOf(first.File, content)}
		left = slices.DeleteFunc(left, func(c *gradebook.Comment) bool {
			same := c.Source == first.Source && c.File == first.File
			if same {
				f.place(remark{c.Line, tty.Line(c.Who), tty.Clean(c.Text)})
			}
			return same
		})
		if f.Folds = slices.ContainsFunc(f.Lines, func(l line) bool { return l.Far }); !slices.ContainsFunc(f.Lines, func(l line) bool { return !l.Far }) {
			f.Lines, f.Folds = nil, false
		}
		files = append(files, f)
	}
	return files, nil
}

func (f *file) place(r remark) {
	if r.Line < 1 || r.Line > len(f.Lines) {
		f.Unplaced = append(f.Unplaced, r)
		return
	}
	f.Lines[r.Line-1].Remarks = append(f.Lines[r.Line-1].Remarks, r)
	for i := max(0, r.Line-1-nearLines); i < min(len(f.Lines), r.Line+nearLines); i++ {
		f.Lines[i].Far = false
	}
}

func (w *Writer) content(ctx context.Context, c *gradebook.Comment) ([]byte, error) {
	if c.Exercise == "" {
		return w.book.Document(ctx, c.Source)
	}
	snapshot, err := w.book.Source(ctx, c.Source)
	return snapshot.Files[c.File], err
}

func handedIn(a *scoring.Assignment, c *gradebook.Comment) (at time.Time) {
	for _, e := range a.Work {
		if i := slices.IndexFunc(e.Submissions, func(s scoring.Submission) bool { return s.Source == c.Source }); i >= 0 {
			return e.Submissions[i].At
		}
	}
	if i := slices.IndexFunc(a.Answers, func(v scoring.Answer) bool { return v.Document == c.Source }); i >= 0 {
		return a.Answers[i].At
	}
	return c.At
}

// linesOf gives none for a file that is not text.
func linesOf(name string, content []byte) (lines []line) {
	if len(content) == 0 || bytes.HasPrefix(content, []byte("%PDF")) || bytes.ContainsRune(content, 0) {
		return nil
	}
	texts := strings.Split(strings.TrimSuffix(strings.ToValidUTF8(string(content), string(utf8.RuneError)), "\n"), "\n")
	for i, text := range texts {
		lines = append(lines, line{Number: i + 1, Spans: []render.Span{{Text: tty.Clean(text)}}, Far: true})
	}
	if strings.HasSuffix(name, ".go") {
		for i, spans := range render.Coloured(texts) {
			lines[i].Spans = spans
		}
	}
	return lines
}
