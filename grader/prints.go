package grader

import (
	"go/ast"
	"go/parser"
	gotoken "go/token"
	"maps"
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
	if err != nil || modeOf(token.Check) != rewritten {
		return
	}
	for _, p := range rewrite.Prints(a.program) {
		// Beside a Go test, log has a lock, so a print may take steps whatever its arguments are.
		if p.Steps || a.exercise.ByTests() || f.Kind == report.KindRace && blamesLinesOf(f, a.program.Site(p.Statement.Pos()), a.program.Site(p.Statement.End())) {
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
	if a.problem != nil || modeOf(token.Check) != rewritten {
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

// wrapAsides sets prints aside in the text of a solution that is to be built with Go tests, and so rewritten
// as ordinary code. The texts may differ from the program's in their names, but have the same statements.
func (a *Attempt) wrapAsides(texts map[string][]byte) error {
	for _, pkg := range a.program.Packages {
		for _, file := range pkg.Files {
			original := statements(file.Syntax)
			if !slices.ContainsFunc(original, func(s ast.Stmt) bool { return a.program.Asides[s] }) {
				continue
			}
			syntax, err := parser.ParseFile(gotoken.NewFileSet(), file.Path, texts[file.Path], parser.SkipObjectResolution)
			if err != nil {
				return err
			}
			insertions := map[gotoken.Pos]string{syntax.Name.End(): `; import ǁsched "lockstep/checker/sched"`}
			for i, s := range statements(syntax) {
				if a.program.Asides[original[i]] {
					insertions[s.Pos()], insertions[s.End()] = "ǁsched.Aside(func() { ", " })"
				}
			}
			for _, pos := range slices.Backward(slices.Sorted(maps.Keys(insertions))) {
				texts[file.Path] = slices.Insert(texts[file.Path], int(pos-syntax.FileStart), []byte(insertions[pos])...)
			}
		}
	}
	return nil
}

// statements lists those that could be prints.
func statements(file *ast.File) (all []ast.Stmt) {
	for n := range ast.Preorder(file) {
		if s, ok := n.(*ast.ExprStmt); ok {
			all = append(all, s)
		}
	}
	return all
}
