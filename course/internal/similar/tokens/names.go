package tokens

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"regexp"
	"strings"
)

func set(words string) map[string]bool {
	members := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		members[word] = true
	}
	return members
}

var (
	// libraryMethods are those of sync, sync/atomic, context and the kit. Without types, a name has to tell.
	libraryMethods = set(`Load Store Swap CompareAndSwap Add And Or Lock Unlock TryLock RLock RUnlock
		Wait Signal Broadcast Do Done Err Get Put Park Unpark Read Write Decide`)
	// Calls of these only compute, or print what helps to debug.
	quietWords    = set("len cap new make min max append int float64 bool string any print println")
	quietPackages = set("fmt log math bits strings strconv errors")

	integer = regexp.MustCompile(`^(?:u?int|(atomic\.\w*?)(?:Int|Uint))(?:8|16|32|64)?$`)
)

// anyWidth gives all integer types one name.
func anyWidth(word string) string {
	if !strings.Contains(word, "nt") {
		return word
	}
	return integer.ReplaceAllString(word, "${1}int")
}

// names knows what each name stands for at the place that is being read.
type names struct {
	globals, members, locals map[string]*symbol
	shadowed                 []binding
	count                    int
}

type binding struct {
	name   string
	symbol *symbol
}

func (n *names) fresh() *symbol {
	n.count++
	return &symbol{id: n.count}
}

func (n *names) in(table map[string]*symbol, name string) *symbol {
	if table[name] == nil {
		table[name] = n.fresh()
	}
	return table[name]
}

func (n *names) declare(name string) *symbol {
	s := n.fresh()
	s.local, s.declared = true, true
	n.shadowed = append(n.shadowed, binding{name, n.locals[name]})
	n.locals[name] = s
	return s
}

// scope opens a block, and gives the function that closes it.
func (n *names) scope() func() {
	mark := len(n.shadowed)
	return func() {
		for i := len(n.shadowed) - 1; i >= mark; i-- {
			n.locals[n.shadowed[i].name] = n.shadowed[i].symbol
		}
		n.shadowed = n.shadowed[:mark]
	}
}

// lookup gives nil for a predeclared name.
func (n *names) lookup(name string) *symbol {
	if s := n.locals[name]; s != nil {
		return s
	}
	if n.globals[name] == nil && types.Universe.Lookup(name) != nil {
		return nil
	}
	return n.in(n.globals, name)
}

// value gives that of an integer or boolean expression, or nil if it is not known.
func (n *names) value(e ast.Expr) constant.Value {
	switch e := ast.Unparen(e).(type) {
	case *ast.BasicLit:
		if e.Kind == token.INT && len(e.Value) < 80 {
			return small(constant.MakeFromLiteral(e.Value, e.Kind, 0))
		}
	case *ast.Ident:
		if s := n.lookup(e.Name); s != nil {
			return s.value
		} else if e.Name == "true" || e.Name == "false" {
			return constant.MakeBool(e.Name == "true")
		}
	case *ast.UnaryExpr:
		if x := n.value(e.X); e.Op == token.NOT && is(x, constant.Bool) || e.Op == token.SUB && is(x, constant.Int) {
			return constant.UnaryOp(e.Op, x, 0)
		}
	case *ast.BinaryExpr:
		return combine(n.value(e.X), e.Op, n.value(e.Y))
	}
	return nil
}

func combine(x constant.Value, op token.Token, y constant.Value) constant.Value {
	if op == token.LAND || op == token.LOR {
		decisive := op == token.LOR
		if isBool(x, decisive) || isBool(y, decisive) {
			return constant.MakeBool(decisive)
		} else if isBool(x, !decisive) && isBool(y, !decisive) {
			return x
		}
	}
	if !is(x, constant.Int) || !is(y, constant.Int) {
		return nil
	}
	switch op {
	case token.EQL, token.NEQ, token.LSS, token.LEQ, token.GTR, token.GEQ:
		return constant.MakeBool(constant.Compare(x, op, y))
	case token.ADD, token.SUB, token.MUL:
		return small(constant.BinaryOp(x, op, y))
	case token.SHL:
		if by, exact := constant.Uint64Val(y); exact && by < 64 {
			return small(constant.Shift(x, op, uint(by)))
		}
	}
	return nil
}

// small keeps a chain of products from growing without bound.
func small(v constant.Value) constant.Value {
	if !is(v, constant.Int) || constant.BitLen(v) > 64 {
		return nil
	}
	return v
}

func is(v constant.Value, kind constant.Kind) bool { return v != nil && v.Kind() == kind }

func isBool(v constant.Value, want bool) bool {
	return is(v, constant.Bool) && constant.BoolVal(v) == want
}

// changed lists the names that code may give a second value.
func changed(root ast.Node) map[string]bool {
	found := map[string]bool{}
	note := func(targets ...ast.Expr) {
		for _, target := range targets {
			if id, ok := ast.Unparen(target).(*ast.Ident); ok {
				found[id.Name] = true
			}
		}
	}
	for n := range ast.Preorder(root) {
		switch n := n.(type) {
		case *ast.AssignStmt:
			if n.Tok != token.DEFINE {
				note(n.Lhs...)
			}
		case *ast.IncDecStmt:
			note(n.X)
		case *ast.RangeStmt:
			if n.Tok == token.ASSIGN {
				note(n.Key, n.Value)
			}
		case *ast.UnaryExpr:
			if n.Op == token.AND {
				note(n.X)
			}
		}
	}
	return found
}
