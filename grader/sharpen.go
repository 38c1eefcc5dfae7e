package grader

import (
	"go/ast"
	"go/parser"
	"go/token"
	"regexp"
	"slices"
	"strings"

	"lockstep/grader/report"
)

// sharpen moves a finding's sites off the lines that tell a reader nothing: from a closing brace to
// the statement that runs there, and from a one-line helper to its caller.
func (a *Attempt) sharpen(f *report.Finding) {
	if a.program == nil {
		return
	}
	files := map[string]syntax{}
	of := func(site report.Site) syntax {
		if _, parsed := files[site.File]; !parsed {
			files[site.File] = syntaxOf(a.program.Saved[site.File])
		}
		return files[site.File]
	}
	var events []report.Event
	if f.Trace != nil {
		events = f.Trace.Events
	}
	var blamed report.Event // the heaviest at the finding's line
	for i, e := range events {
		if e.Site == f.Site && e.Caller.File != "" && e.Rank() >= blamed.Rank() || e.Site == f.Site && blamed.Caller.File == "" {
			blamed = e
		}
		events[i].Line, events[i].Caller.Line = of(e.Site).statementAt(e.Line, e.Text), of(e.Caller).statementAt(e.Caller.Line, "")
		f.Message = renamed(f.Message, e.Site, events[i].Site)
	}
	for _, line := range f.CacheLines {
		for i, taker := range line.Takers {
			line.Takers[i].Line = of(taker.Site).statementAt(taker.Line, "")
		}
	}
	before := f.Site
	f.Line = of(f.Site).statementAt(f.Line, blamed.Text)
	f.Message = renamed(f.Message, before, f.Site)
	// A panic or a race lies in the line itself.
	if blamed.Caller.File != "" && of(f.Site).oneLiners[f.Line] && f.Kind != report.KindPanic && f.Kind != report.KindRace {
		f.Site = blamed.Caller
		f.Line = of(f.Site).statementAt(f.Line, "")
	}
}

// renamed replaces a site in a message, but not the start of a range.
func renamed(message string, from, to report.Site) string {
	if from == to {
		return message
	}
	return regexp.MustCompile(regexp.QuoteMeta(from.Brief())+`([^\d-]|$)`).ReplaceAllString(message, strings.ReplaceAll(to.Brief(), "$", "$$")+"$1")
}

// syntax is what it takes to sharpen the sites in one file. Both maps are by line.
type syntax struct {
	braces    map[int][]statement // what may run at a brace that starts its line, the likeliest first
	oneLiners map[int]bool        // the bodies of functions that have a single simple statement
}

type statement struct {
	line   int
	method string // that it defers, if any
}

// statementAt gives the line itself, unless it is a closing brace. The step says what ran there.
func (s syntax) statementAt(line int, step string) int {
	candidates := s.braces[line]
	if len(candidates) == 0 {
		return line
	}
	i := slices.IndexFunc(candidates, func(c statement) bool { return c.method != "" && strings.Contains(step, "."+c.method+"(") })
	return candidates[max(i, 0)].line
}

func syntaxOf(text []byte) syntax {
	s, set := syntax{map[int][]statement{}, map[int]bool{}}, token.NewFileSet()
	file, err := parser.ParseFile(set, "", text, parser.SkipObjectResolution)
	if err != nil {
		return s
	}
	line := func(pos token.Pos) int { return set.PositionFor(pos, false).Line }
	closesAlone := func(b *ast.BlockStmt) bool {
		return line(b.Lbrace) < line(b.Rbrace) && (len(b.List) == 0 || line(b.List[len(b.List)-1].End()) < line(b.Rbrace))
	}
	ast.Inspect(file, func(n ast.Node) bool {
		var body *ast.BlockStmt
		switch n := n.(type) {
		case *ast.FuncDecl:
			if body = n.Body; body != nil && len(body.List) == 1 && line(body.List[0].Pos()) == line(body.List[0].End()) {
				_, loops := body.List[0].(*ast.ForStmt)
				s.oneLiners[line(body.List[0].Pos())] = !loops
			}
		case *ast.FuncLit:
			body = n.Body
		case *ast.ForStmt:
			body = n.Body
		case *ast.RangeStmt:
			body = n.Body
		}
		if body != nil && closesAlone(body) {
			s.braces[line(body.Rbrace)] = append(deferredIn(body, line), statement{line: line(n.Pos())})
		}
		return true
	})
	return s
}

// deferredIn lists a function's defer statements in the order in which their calls run.
func deferredIn(body *ast.BlockStmt, line func(token.Pos) int) (deferred []statement) {
	ast.Inspect(body, func(n ast.Node) bool {
		if d, ok := n.(*ast.DeferStmt); ok {
			found := statement{line: line(d.Pos())}
			if selector, ok := d.Call.Fun.(*ast.SelectorExpr); ok {
				found.method = selector.Sel.Name
			}
			deferred = slices.Insert(deferred, 0, found)
		}
		_, nested := n.(*ast.FuncLit)
		return !nested
	})
	return deferred
}
