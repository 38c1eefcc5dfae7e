package grader

import (
	"go/ast"
	"slices"

	"lockstep/grader/internal/rewrite"
	"lockstep/grader/job"
	"lockstep/grader/report"
)

// In grading, the arguments of a print are code like any other, and a schedule counts their steps. So a
// token names the prints that have had a part in its run, and a replay sets all others aside.

// notePrints completes a finding's token.
func (a *Attempt) notePrints(f *report.Finding) {
	token, err := job.ParseToken(f.Replay)
	if err != nil || a.exercise.ByTests() || modeOf(token.Check) != rewritten {
		return
	}
	for _, p := range rewrite.Prints(a.program) {
		if p.Steps || f.Kind == report.KindRace && blamesLinesOf(f, a.program.Site(p.Statement.Pos()), a.program.Site(p.Statement.End())) {
			token.Prints = append(token.Prints, p.Name)
		}
	}
	if token.Prints != nil {
		f.Replay = token.String()
	}
}

func blamesLinesOf(f *report.Finding, first, last report.Site) bool {
	return f.Trace != nil && slices.ContainsFunc(f.Trace.Events, func(e report.Event) bool {
		return e.Blamed && e.File == first.File && first.Line <= e.Line && e.Line <= last.Line
	})
}

// setPrintsAside must come before the attempt is built. It reports whether the token lacks any print.
func (a *Attempt) setPrintsAside(token job.Token) bool {
	if a.problem != nil || a.exercise.ByTests() || modeOf(token.Check) != rewritten {
		return false
	}
	a.program.Asides = map[ast.Stmt]bool{}
	for _, p := range rewrite.Prints(a.program) {
		if !slices.Contains(token.Prints, p.Name) {
			a.program.Asides[p.Statement] = true
		}
	}
	return len(a.program.Asides) > 0
}
