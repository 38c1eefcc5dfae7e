package rewrite

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strconv"

	"lockstep/grader/internal/source"
)

// A function or method of the standard library that is handed one of the library's own values is
// wrapped in a closure of the same type, which lends them to it. So the accesses are reported when the
// call is made: after its arguments, and later still for defer, go and a method value.

// libraryFunction renders e, which names a function or is a method expression.
func (r *renderer) libraryFunction(e ast.Expr) string {
	f, _ := r.named(e).(*types.Func)
	if selector, ok := e.(*ast.SelectorExpr); ok && r.info.Selections[selector] != nil {
		f = r.info.Selections[selector].Obj().(*types.Func)
	}
	if isLibrary(f) {
		if l := r.newLoan(e); len(l.read)+len(l.handed) > 0 && r.canSpell(e, l.signature) {
			return "(" + r.lender(l, r.verbatim(e)) + ")"
		}
	}
	return r.verbatim(e)
}

// libraryMethod renders the method value e, if it needs wrapping. Its operand is p, of type t.
func (r *renderer) libraryMethod(e *ast.SelectorExpr, p place, t types.Type) (text string, ok bool) {
	f := r.info.Selections[e].Obj().(*types.Func)
	if !isLibrary(f) {
		return "", false
	}
	declared, l := f.Signature().Recv().Type(), r.newLoan(e)
	if !isLibraryPointer(declared) && !isLibraryInterface(declared) || !r.canSpell(e, declared) || !r.canSpell(e, l.signature) {
		return "", false
	}
	operand := r.load(p)
	if isLibraryPointer(declared) && !is[*types.Pointer](types.Unalias(t)) {
		operand = "&" + p.text
	}
	receiver, method := r.fresh(), r.fresh()
	l.read = slices.Insert(l.read, 0, receiver)
	receiverType, _ := r.spell(declared)
	methodType, _ := r.spell(l.signature)
	bind := block(r.mark(e.Sel.Pos())+method+" := "+receiver+"."+f.Name(), "return "+r.lender(l, method))
	return "(" + call("func("+receiver+" "+receiverType+") "+methodType+" "+bind, operand) + ")", true
}

// loan is a function's type with fresh names for its parameters, and those of them that it is lent.
type loan struct {
	signature    *types.Signature
	args         []string
	read, handed []string // the function is sure to look at the former
}

func (r *renderer) newLoan(function ast.Expr) (l loan) {
	signature := r.info.TypeOf(function).(*types.Signature)
	var params, results []*types.Var
	for param := range signature.Params().Variables() {
		name, t := r.fresh(), param.Type()
		params, l.args = append(params, types.NewParam(token.NoPos, nil, name, t)), append(l.args, name)
		if isLibraryPointer(t) {
			l.read = append(l.read, name)
		} else if isLibraryInterface(t) {
			l.handed = append(l.handed, name)
		}
	}
	for result := range signature.Results().Variables() {
		results = append(results, types.NewParam(token.NoPos, nil, "", result.Type()))
	}
	if signature.Variadic() {
		l.args[len(l.args)-1] += "..."
	}
	l.signature = types.NewSignatureType(nil, nil, nil, types.NewTuple(params...), types.NewTuple(results...), signature.Variadic())
	return l
}

// lender writes the closure that calls callee.
func (r *renderer) lender(l loan, callee string) string {
	header, _ := r.spell(l.signature)
	invoke := call(callee, l.args...)
	if l.signature.Results().Len() > 0 {
		invoke = "return " + invoke
	}
	lend := r.sim("Lend", slices.Concat([]string{strconv.Itoa(len(l.read))}, l.read, l.handed)...)
	return header + " " + block("defer "+lend+".Return()", invoke)
}

var typeName = regexp.MustCompile(`(\x01\.)?([\pL\pN_]+)`)

// canSpell reports whether t can be written where e stands: it names nothing that the library keeps to
// itself, and nothing that the solution has declared.
func (r *renderer) canSpell(e ast.Expr, t types.Type) bool {
	scope := r.pkg.Types.Scope().Innermost(e.Pos())
	own := false
	text := types.TypeString(t, func(pkg *types.Package) string {
		own = own || r.isRewritten(pkg.Path())
		return "\x01"
	})
	return !own && !slices.ContainsFunc(typeName.FindAllStringSubmatch(text, -1), func(match []string) bool {
		if qualified, name := match[1] != "", match[2]; qualified {
			return !token.IsExported(name)
		}
		_, object := scope.LookupParent(match[2], e.Pos())
		return object != types.Universe.Lookup(match[2])
	})
}

// alwaysSafe names the methods that look only at what no other method changes, such as a hash's size.
const alwaysSafe = "BlockSize ReadAt Size"

// isLibrary reports whether f is the standard library's, and nothing else reports what it does.
func isLibrary(f *types.Func) bool {
	return f != nil && isPlainPackage(f.Pkg()) && f.Signature().TypeParams() == nil && !hasWord(alwaysSafe, f.Name())
}

func isPlainPackage(pkg *types.Package) bool {
	if pkg == nil {
		return false
	}
	_, replaced := standIns[pkg.Path()]
	return source.Importable(pkg.Path()) && (!replaced || pkg.Path() == "fmt")
}

func isLibraryType(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && isPlainPackage(named.Obj().Pkg())
}

func isLibraryPointer(t types.Type) bool {
	pointer, ok := t.(*types.Pointer)
	return ok && isLibraryType(pointer.Elem())
}

func isLibraryInterface(t types.Type) bool { return isLibraryType(t) && types.IsInterface(t) }
