package rewrite

import (
	"go/ast"
	"go/types"
)

// costlyPackages take microseconds a call, which is as long as dozens of steps. None has generic functions.
const costlyPackages = "regexp encoding/json math/big text/tabwriter crypto/md5 crypto/sha1 crypto/sha256 crypto/sha512"

// charged makes a search count the call of a costly function against its budget.
func (r *renderer) charged(function ast.Expr, text string) string {
	if selector, ok := ast.Unparen(function).(*ast.SelectorExpr); ok {
		if f, ok := r.info.Uses[selector.Sel].(*types.Func); ok && f.Pkg() != nil && hasWord(costlyPackages, f.Pkg().Path()) {
			return r.sched("Costly", text)
		}
	}
	return text
}
