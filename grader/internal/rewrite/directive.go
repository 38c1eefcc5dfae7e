package rewrite

import (
	"go/ast"
	"slices"
	"strings"
)

// linked names the stand-ins of the runtime's functions that libraries reach with go:linkname.
var linked = map[string]string{
	"runtime.cheaprand": "Rand32", "runtime.fastrand": "Rand32",
	"runtime.cheaprand64": "Rand63", "runtime.fastrand64": "Rand64", "runtime.fastrandu": "RandWord", "runtime.rand": "Rand64",
	"runtime.cheaprandn": "RandBelow", "runtime.fastrandn": "RandBelow", "runtime.randn": "RandBelow",
	"runtime.memhash": "Memhash", "runtime.memhash32": "Memhash32", "runtime.memhash64": "Memhash64",
	"runtime.strhash": "Strhash", "runtime.typehash": "Typehash",
	"runtime.nilinterhash": "Nilinterhash",
	"runtime.nanotime":     "Nanotime", "runtime.nanotime1": "Nanotime", "time.now": "Now",
	"runtime.procyield": "Procyield", "runtime.osyield": "Yield", "runtime.goyield": "Yield",
	"runtime.procPin": "ProcPin", "sync.runtime_procPin": "ProcPin", "sync/atomic.runtime_procPin": "ProcPin",
	"runtime.procUnpin": "ProcUnpin", "sync.runtime_procUnpin": "ProcUnpin", "sync/atomic.runtime_procUnpin": "ProcUnpin",
	"sync.runtime_doSpin": "Yield", "sync.runtime_canSpin": "CanSpin",
}

const linkedPath = simPath + "/linked"

// directives renders the comments that give the declaration of name its meaning: go:embed, which
// stands in its docs, and go:linkname, which may stand anywhere in the file.
func (r *renderer) directives(name *ast.Ident, docs ...*ast.CommentGroup) (text string) {
	if r.ordinary == nil {
		return ""
	}
	for _, doc := range slices.DeleteFunc(docs, func(doc *ast.CommentGroup) bool { return doc == nil }) {
		for _, comment := range doc.List {
			if strings.HasPrefix(comment.Text, "//go:embed") {
				text += "\n" + comment.Text + "\n"
			}
		}
	}
	target, ok := r.linkTarget(name)
	if standIn := linked[target]; standIn != "" {
		target, r.imports.linked = linkedPath+"."+standIn, append(r.imports.linked, linkedPath)
	}
	if ok && !r.linksToScheduling(name) {
		text += "\n//go:linkname " + name.Name + " " + target + "\n"
	}
	return text
}

// linkTarget is the symbol that a go:linkname gives a package-level name. It may be empty.
func (r *renderer) linkTarget(name *ast.Ident) (target string, ok bool) {
	target, ok = r.linknames[name.Name]
	return target, ok && isPackageLevel(r.info.Defs[name])
}

// linksToScheduling reports whether name stands for a part of Go's own scheduling that has no stand-in.
func (r *renderer) linksToScheduling(name *ast.Ident) bool {
	target, ok := r.linkTarget(name)
	pkg, symbol, _ := strings.Cut(target, ".")
	harmless := hasWord("memmove memequal memclrNoHeapPointers mallocgc typedmemmove noescape", symbol)
	return ok && is[*ast.FuncDecl](r.parents[name]) && linked[target] == "" && hasWord("runtime sync sync/atomic internal/sync time", pkg) && !harmless
}

func findLinknames(file *ast.File) map[string]string {
	targets := map[string]string{}
	for _, group := range file.Comments {
		for _, comment := range group.List {
			if rest, ok := strings.CutPrefix(comment.Text, "//go:linkname "); ok {
				name, target, _ := strings.Cut(strings.TrimSpace(rest), " ")
				targets[name] = strings.TrimSpace(target)
			}
		}
	}
	return targets
}
