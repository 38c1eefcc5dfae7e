package rewrite

import (
	"go/ast"
	"go/constant"
	"go/types"
	"regexp"
)

const (
	realChannel = " works on a channel from code that is not rewritten, where the scheduler cannot see it."
	wholeHeap   = " looks at the whole process, which the scheduler shares with the test."
)

// objections says why a function of the standard library would mislead a test that the scheduler runs.
var objections = map[string]string{
	"os/signal.Notify":          realChannel,
	"os/signal.NotifyContext":   realChannel,
	"reflect.Select":            realChannel,
	"(reflect.Value).Close":     realChannel,
	"(reflect.Value).Recv":      realChannel,
	"(reflect.Value).Send":      realChannel,
	"(reflect.Value).TryRecv":   realChannel,
	"(reflect.Value).TrySend":   realChannel,
	"(*net/rpc.Client).Go":      realChannel,
	"runtime.GoroutineProfile":  wholeHeap,
	"runtime.ReadMemStats":      wholeHeap,
	"runtime/metrics.Read":      wholeHeap,
	"runtime/pprof.Lookup":      wholeHeap,
	"runtime/debug.ReadGCStats": wholeHeap,
}

// realClocks are the functions that go by the machine's clock, which is not the one that a test reads.
const realClocks = "(io/fs.FileInfo).ModTime (*crypto/x509.Certificate).Verify"

var rerunFlag = regexp.MustCompile(`^-test\.(run|list)`)

// objection is why ordinary code must get no further than e, or "".
func (r *renderer) objection(e ast.Expr) string {
	if r.ordinary == nil {
		return ""
	}
	if v := r.info.Types[e].Value; v != nil && v.Kind() == constant.String && rerunFlag.MatchString(constant.StringVal(v)) {
		return "This starts the test program again, as a process that the scheduler does not control."
	}
	if name := r.functionName(e); objections[name] != "" {
		return name + objections[name]
	}
	return ""
}

// doubt is why a failed assertion may show nothing once ordinary code has passed e, or "".
func (r *renderer) doubt(e ast.Expr) string {
	if r.ordinary == nil {
		return ""
	}
	if name := r.functionName(e); hasWord(realClocks, name) {
		return "It fails after " + name + ", which goes by the real clock, while time.Now gives the scheduler's."
	}
	return ""
}

// functionName is the full name of the function or method that e names, or "".
func (r *renderer) functionName(e ast.Expr) string {
	id, _ := e.(*ast.Ident)
	if selector, ok := e.(*ast.SelectorExpr); ok {
		id = selector.Sel
	}
	if f, ok := r.info.Uses[id].(*types.Func); ok {
		return f.FullName()
	}
	return ""
}
