package githubsync

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"lockstep/course/internal/githubapi"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
	"lockstep/grader/render"
	"lockstep/grader/report"
	"lockstep/internal/english"
	"lockstep/internal/exercise"
)

// Nothing here holds text of a student's or a marker's, but for what goes through render's code blocks, into a
// status or into an annotation. GitHub reads no markup in those.

const replayCommand = "go tool lockstep replay"

// Post is a notice in words.
type Post struct {
	Student string
	Commit  string
	Newest  bool // it is the student's newest result, and goes into their comment too
	githubapi.CheckRun
}

// Comment is all of p as one text.
func (p Post) Comment() string { return p.Summary + p.Text }

func (r Room) word(ctx context.Context, term *scoring.Term, n *notice) (Post, error) {
	p := Post{Student: term.Student, Commit: n.commit, Newest: n.newest}
	p.Key, p.State = fact(n.facts), n.state
	if n.remark != "" {
		p.Title, p.Summary = n.remark, render.CodeBlock(n.remark, githubapi.MaxText)
		return p, nil
	}
	p.Title, p.Summary = r.headline(term, n), r.handedIn(n)
	if directions := n.directions(); len(directions) > 0 {
		p.Title = directions[0] + " " + p.Title
		p.Summary += "\n" + render.CodeBlock(strings.Join(directions, "\n"), githubapi.MaxText/8)
	}
	if len(n.leads) > 0 {
		p.Summary += r.standing(term)
	}
	if n.newest {
		p.Summary += byHand(term)
	}
	var results []report.Exercise
	for _, e := range n.shown(term) {
		result, err := r.Book.Result(ctx, e.Report, *e.work.Exercise)
		if err != nil {
			return p, err
		}
		results, p.Annotations = append(results, result), append(p.Annotations, annotations(result)...)
	}
	if heading := "\n### The checks, before any penalty\n\n"; len(results) > 0 {
		p.Text = heading + render.Markdown(report.Total("", 0, results), replayCommand, max(0, githubapi.MaxText-len(p.Summary)-len(heading)))
	}
	return p, nil
}

func annotations(e report.Exercise) (marks []githubapi.Annotation) {
	for _, check := range e.Checks {
		for _, f := range check.Findings() {
			mark := githubapi.Annotation{Path: f.File, Line: f.Line, Title: e.ID + ": " + cmp.Or(f.Title, string(f.Kind)), Message: cmp.Or(f.Message, string(f.Kind))}
			if f.File != "" && !slices.Contains(marks, mark) {
				marks = append(marks, mark)
			}
		}
	}
	return marks
}

// headline fits a status: the assignment's total and the slip days, then what this push earned.
func (r Room) headline(term *scoring.Term, n *notice) string {
	var parts []string
	for _, a := range n.leads {
		parts = append(parts, a.ID+": "+total(a))
	}
	var score, most float64
	var latest entry
	for _, e := range n.entries {
		if e.Report != nil {
			score, most = score+e.Score, most+e.work.MaxScore
		}
		if latest.Submission == nil || e.DaysLate > latest.DaysLate {
			latest = e
		}
	}
	if n.state == githubapi.Errored {
		parts = append(parts, "This push could not be graded yet, through no fault of yours")
	} else {
		parts = append(parts, "This push: "+points(score, most)+", "+lateness(latest.Submission))
	}
	if len(n.leads) > 0 && r.Course.SlipDays > 0 && !gradebook.IsTeam(term.Student) {
		parts = append(parts, fmt.Sprint("Slip days left: ", term.SlipDaysLeft))
	}
	return strings.Join(parts, ". ") + "."
}

func (r Room) handedIn(n *notice) string {
	var text strings.Builder
	fmt.Fprintf(&text, "### Commit %.12s\n\nHanded in at %s.\n\n", n.commit, r.Course.Format(n.at))
	for _, e := range n.entries {
		fmt.Fprintf(&text, "- `%s`: %s\n", e.work.ID, verdict(e))
	}
	return text.String()
}

// standing leaves out assignments that the student has not begun, so that a release posts nothing.
func (r Room) standing(term *scoring.Term) string {
	var text strings.Builder
	text.WriteString("\n### What counts\n\n| | Score | From |\n|---|---|---|\n")
	for i := range term.Assignments {
		a := &term.Assignments[i]
		if !begun(a) {
			continue
		}
		fmt.Fprintf(&text, "| **%s** | **%s** | %s |\n", a.ID, total(a), r.terms(a))
		for _, w := range a.Work {
			fmt.Fprintf(&text, "| `%s` | %s | %s |\n", w.ID, earned(w.SoFar, w.MaxScore, w.Status), origin(w))
		}
		if len(a.Items) > 0 && a.MarksReleased != nil {
			fmt.Fprintf(&text, "| By hand | %s | the staff's marks |\n", marked(a))
		}
	}
	if gradebook.IsTeam(term.Student) {
		text.WriteString("\nThis is the team's result, before any member's slip days or whatever else is personal.\n")
	} else if r.Course.SlipDays > 0 {
		fmt.Fprintf(&text, "\nSlip days left: %d of %d. They go where they raise your total most.\n", term.SlipDaysLeft, r.Course.SlipDays)
	}
	return text.String()
}

func begun(a *scoring.Assignment) bool {
	return a.Override != nil || a.Excusal != nil || len(a.Answers) > 0 || slices.ContainsFunc(a.Items, isMarked) ||
		slices.ContainsFunc(a.Work, func(w scoring.Exercise) bool { return len(w.Submissions) > 0 || w.Override != nil })
}

func (r Room) terms(a *scoring.Assignment) string {
	var parts []string
	if a.Override != nil {
		parts = append(parts, "set by the staff")
	}
	if !a.Deadline.IsZero() {
		parts = append(parts, "due "+r.Course.Format(a.Deadline))
	}
	if a.SlipDays > 0 {
		parts = append(parts, fmt.Sprint("slip days used: ", a.SlipDays))
	}
	return strings.Join(parts, "; ")
}

func origin(w scoring.Exercise) string {
	switch s := w.Counted; {
	case w.Override != nil:
		return "set by the staff"
	case s == nil:
		return "nothing that counts yet"
	case s.Commit == "":
		return "a file, " + lateness(s)
	default:
		return fmt.Sprintf("%.12s, %s", s.Commit, lateness(s))
	}
}

func points(score, most float64) string {
	return fmt.Sprintf("%g/%g", exercise.Round(score), exercise.Round(most))
}

// earned never shows a zero for work that has yet to be graded.
func earned(soFar, most float64, status scoring.Status) string {
	if soFar == 0 && (status == scoring.Waiting || status == scoring.Error) {
		return "no score yet"
	}
	return points(soFar, most)
}

func total(a *scoring.Assignment) string {
	if a.Excusal != nil {
		return string(scoring.Excused)
	} else if a.Override != nil {
		return points(a.SoFar, a.MaxScore)
	}
	toMark := pointsToMark(a)
	text := earned(a.SoFar, a.MaxScore-toMark, a.Status)
	if toMark > 0 {
		text += " and " + english.Points(&toMark) + " to be marked by hand"
	}
	if slices.ContainsFunc(a.Work, func(w scoring.Exercise) bool { return w.Counted != nil && w.Counted.Provisional }) {
		return text + " (provisional)"
	}
	return text
}

func verdict(e entry) string {
	switch {
	case e.Status == scoring.Error:
		return "it could not be graded, through no fault of yours; it will be tried again"
	case e.Report == nil:
		return "not graded, since other work of yours counts in any case"
	case e.Provisional:
		return points(e.Score, e.work.MaxScore) + " until its benchmark has been judged, " + lateness(e.Submission)
	}
	return points(e.Score, e.work.MaxScore) + ", " + lateness(e.Submission)
}

func lateness(s *scoring.Submission) string {
	late := english.Count(s.DaysLate, "day") + " late"
	switch {
	case s.TooLate:
		return "too late to count"
	case s.DaysLate == 0:
		return "on time"
	case s.Penalty == 0:
		return late + " (no penalty)"
	}
	return fmt.Sprintf("%s (%g%% off)", late, s.Penalty)
}
