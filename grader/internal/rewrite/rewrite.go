// Package rewrite turns a student's packages into ones that run under the controlled scheduler.
//
// The result means what the original does, has the same line numbers, and gives every type the
// same size and layout.
package rewrite

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"lockstep/grader/internal/source"
)

// Program returns the rewritten files of p, by their paths relative to the submission. An error is
// the rewriter's fault, never the student's.
func Program(p *source.Program) (map[string][]byte, error) {
	files := map[string][]byte{}
	for _, pkg := range p.Packages {
		for _, f := range pkg.Files {
			base := p.Fset.File(f.Syntax.Pos())
			type edit struct {
				from, to int
				text     string
			}
			var edits []edit
			used := map[string]bool{}
			keep := ""
			tick := func(b *ast.BlockStmt) {
				if b != nil {
					at := base.Offset(b.Lbrace) + 1
					edits = append(edits, edit{at, at, "_ls_sched.Tick();"})
				}
			}
			ast.Inspect(f.Syntax, func(n ast.Node) bool {
				switch n := n.(type) {
				case *ast.FuncDecl:
					tick(n.Body)
				case *ast.FuncLit:
					tick(n.Body)
				case *ast.ForStmt:
					tick(n.Body)
				case *ast.RangeStmt:
					tick(n.Body)
				case *ast.SelectorExpr:
					id, _ := n.X.(*ast.Ident)
					name, ok := pkg.Info.Uses[id].(*types.PkgName)
					if !ok {
						break
					}
					if s, ok := standIns[name.Imported().Path()]; ok && slices.Contains(strings.Fields(s.swapped), n.Sel.Name) {
						if !used[s.dir] {
							keep += "\nvar _ " + strings.ReplaceAll(s.anchor, "@", id.Name)
						}
						used[s.dir] = true
						edits = append(edits, edit{base.Offset(id.Pos()), base.Offset(id.End()), "_ls_" + s.dir})
					}
				}
				return true
			})
			imports := `;import _ls_sched "lockstep/checker/sched"`
			for _, dir := range []string{"atomic", "kit", "runtime", "sync", "time"} {
				if used[dir] {
					imports += `;import _ls_` + dir + ` "lockstep/internal/sim/` + dir + `"`
				}
			}
			at := base.Offset(f.Syntax.Name.End())
			edits = append(edits, edit{at, at, imports})
			slices.SortStableFunc(edits, func(a, b edit) int { return a.from - b.from })
			var out []byte
			at = 0
			for _, e := range edits {
				out = append(append(out, f.Text[at:e.from]...), e.text...)
				at = e.to
			}
			files[f.Path] = append(append(out, f.Text[at:]...), keep+"\nvar _ = _ls_sched.Tick\n"...)
		}
	}
	return files, nil
}

var standIns = map[string]struct{ dir, anchor, swapped string }{
	"sync":    {"sync", "@.Mutex", "Mutex RWMutex Cond NewCond Once OnceFunc OnceValue OnceValues WaitGroup Pool"},
	"time":    {"time", "@.Time", "Now Since Until Sleep"},
	"runtime": {"runtime", "@.Error", "Gosched NumCPU GOMAXPROCS"},
	"sync/atomic": {"atomic", "@.Bool", `Bool Int32 Int64 Uint32 Uint64 Uintptr Pointer Value
		LoadInt32 LoadInt64 LoadUint32 LoadUint64 LoadUintptr LoadPointer
		StoreInt32 StoreInt64 StoreUint32 StoreUint64 StoreUintptr StorePointer
		SwapInt32 SwapInt64 SwapUint32 SwapUint64 SwapUintptr SwapPointer
		CompareAndSwapInt32 CompareAndSwapInt64 CompareAndSwapUint32 CompareAndSwapUint64
		CompareAndSwapUintptr CompareAndSwapPointer
		AddInt32 AddInt64 AddUint32 AddUint64 AddUintptr
		AndInt32 AndInt64 AndUint32 AndUint64 AndUintptr
		OrInt32 OrInt64 OrUint32 OrUint64 OrUintptr`},
	"lockstep/assignments/kit": {"kit", "@.Pad", "Marked Stamped Cell"},
}

// Supported reports whether a package-level name of a standard package works under the scheduler.
func Supported(pkgPath, name string) bool {
	switch pkgPath {
	case "runtime":
		return slices.Contains(strings.Fields(standIns[pkgPath].swapped), name)
	case "sync":
		return name != "Map"
	}
	return true
}
