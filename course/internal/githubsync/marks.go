package githubsync

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"lockstep/course/internal/githubapi"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoresheet"
	"lockstep/course/internal/scoring"
	"lockstep/grader/render"
	"lockstep/internal/exercise"
	"lockstep/internal/tty"
)

// A term that is posted comes from scoring.TermFor, so a mark that is not released is not in it.

func isMarked(item scoring.Item) bool { return item.Mark != nil }

// pointsToMark is the part of what a is worth that has no mark.
func pointsToMark(a *scoring.Assignment) (sum float64) {
	for _, item := range a.Items {
		if item.Score == nil && !item.Bonus {
			sum += item.Points
		}
	}
	return exercise.Round(sum)
}

func marked(a *scoring.Assignment) string {
	if !slices.ContainsFunc(a.Items, func(item scoring.Item) bool { return item.Score != nil }) {
		return "not marked yet"
	}
	most := 0.0
	for _, item := range a.Items {
		if item.Score != nil && !item.Bonus {
			most += item.Points
		}
	}
	return points(a.ByHand, most)
}

// byHand gives the marks and comments. The last assignment comes first, so that a cut takes old ones.
func byHand(term *scoring.Term) string {
	var text strings.Builder
	for i := range slices.Backward(term.Assignments) {
		a := &term.Assignments[i]
		for _, item := range a.Items {
			if !isMarked(item) {
				continue
			}
			fmt.Fprintf(&text, "%s, %s: %s\n", a.ID, tty.Line(item.Name), scoresheet.Worth(item))
			for _, d := range item.Mark.Deductions {
				text.WriteString(indented(scoresheet.Deduction(d)))
			}
			text.WriteString(indented(item.Mark.Comment) + "\n")
		}
		for _, c := range a.Comments {
			fmt.Fprintf(&text, "%s, %s:%d%s\n%s\n", a.ID, tty.Line(c.File), c.Line, inCommit(a, c), indented(c.Text))
		}
	}
	if text.Len() == 0 {
		return ""
	}
	return "\n### Marks and comments\n" + render.CodeBlock(text.String(), githubapi.MaxText/2)
}

func inCommit(a *scoring.Assignment, c *gradebook.Comment) string {
	if e := a.Exercise(c.Exercise); e != nil {
		for _, s := range e.Submissions {
			if s.Source == c.Source && s.Commit != "" {
				return fmt.Sprintf(" in commit %.12s", s.Commit)
			}
		}
	}
	return ""
}

// rowOfWords is as much of a line as a code block shows without scrolling, or one longer word.
var rowOfWords = regexp.MustCompile(`(?m)(.{1,90}|[^ \n]+)( +|$)`)

func indented(text string) string {
	var rows strings.Builder
	for _, row := range rowOfWords.FindAllString(tty.Clean(text), -1) {
		rows.WriteString("    " + strings.TrimRight(row, " ") + "\n")
	}
	return rows.String()
}
