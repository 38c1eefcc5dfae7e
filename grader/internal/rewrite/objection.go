package rewrite

import (
	"go/ast"
	"go/constant"
	"go/types"
	"strings"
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

// objection is why ordinary code must get no further than e, or "".
func (r *renderer) objection(e ast.Expr) string {
	if r.ordinary == nil {
		return ""
	}
	if v := r.info.Types[e].Value; v != nil && v.Kind() == constant.String && strings.HasPrefix(constant.StringVal(v), "-test.run") {
		return "This starts the test program again, as a process that the scheduler does not control."
	}
	id, _ := e.(*ast.Ident)
	if selector, ok := e.(*ast.SelectorExpr); ok {
		id = selector.Sel
	}
	if f, ok := r.info.Uses[id].(*types.Func); ok && objections[f.FullName()] != "" {
		return f.FullName() + objections[f.FullName()]
	}
	return ""
}
