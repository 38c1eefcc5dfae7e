package tokens

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/token"
	"slices"
	"strings"
)

func (r *reader) token(word string, at token.Pos) Token {
	return Token{Word: word, File: r.file.name, Offset: max(0, min(int(at)+r.shift, len(r.file.text)))}
}

func (r *reader) word(word string, at token.Pos) {
	r.part.items = append(r.part.items, item{Token: r.token(word, at)})
}

func (r *reader) name(id *ast.Ident, s *symbol) { r.part.items = append(r.part.items, r.named(id, s)) }

func (r *reader) named(id *ast.Ident, s *symbol) item {
	it := item{Token: r.token("", id.Pos()), symbol: s}
	switch {
	case s == nil:
		it.Word = anyWidth(id.Name)
	case !s.local && (r.api[id.Name] || libraryMethods[id.Name]):
		it.Word = id.Name
	default:
		it.Name = s.id
	}
	return it
}

func (r *reader) exprs(list []ast.Expr) {
	for _, e := range list {
		r.expr(e)
	}
}

func (r *reader) expr(e ast.Expr) {
	if value := r.value(e); value != nil {
		r.word(wordFor(value), e.Pos())
		return
	}
	switch e := ast.Unparen(e).(type) {
	case nil:
	case *ast.Ident:
		r.name(e, r.lookup(e.Name))
	case *ast.BasicLit:
		r.word(e.Kind.String(), e.Pos())
	case *ast.SelectorExpr:
		r.selector(e)
	case *ast.CallExpr:
		r.call(e)
	case *ast.BinaryExpr:
		r.binary(e)
	case *ast.UnaryExpr:
		r.unary(e)
	case *ast.CompositeLit:
		r.literal(e)
	case *ast.FuncLit:
		defer r.scope()()
		r.expr(e.Type)
		r.body(e.Type, e.Body)
	case *ast.FuncType:
		r.word("func", e.Pos())
		r.signature(nil, e)
	case *ast.StructType:
		r.word("struct", e.Pos())
		r.fields(e.Fields)
	case *ast.InterfaceType:
		r.word("any", e.Pos())
		r.fields(e.Methods)
	case *ast.StarExpr:
		r.infix(nil, "*", e.Star, e.X)
	case *ast.IndexExpr:
		r.infix(e.X, "[", e.Lbrack, e.Index)
	case *ast.IndexListExpr:
		r.infix(e.X, "[", e.Lbrack, e.Indices...)
	case *ast.SliceExpr:
		r.infix(e.X, "[", e.Lbrack, e.Low)
		r.infix(nil, ":", e.Rbrack, e.High, e.Max)
	case *ast.TypeAssertExpr:
		r.infix(e.X, "(", e.Lparen, e.Type)
	case *ast.KeyValueExpr:
		r.infix(e.Key, ":", e.Colon, e.Value)
	case *ast.ArrayType:
		r.infix(nil, "[", e.Lbrack, e.Len, e.Elt)
	case *ast.MapType:
		r.infix(nil, "map", e.Map, e.Key, e.Value)
	case *ast.ChanType:
		r.infix(nil, "chan", e.Begin, e.Value)
	case *ast.Ellipsis:
		r.infix(nil, "...", e.Ellipsis, e.Elt)
	default:
		r.plain(e)
	}
}

func (r *reader) infix(left ast.Expr, word string, at token.Pos, right ...ast.Expr) {
	r.expr(left)
	r.word(word, at)
	r.exprs(right)
}

// wordFor tells only 0 and 1 from other numbers, since a limit or a delay is easy to change.
func wordFor(v constant.Value) string {
	if v == nil {
		return ""
	}
	if text := v.String(); v.Kind() == constant.Bool || text == "0" || text == "1" {
		return text
	}
	return token.INT.String()
}

// imported gives the package that e selects from, under its own name, or "".
func (r *reader) imported(e *ast.SelectorExpr) string {
	if id, ok := e.X.(*ast.Ident); ok && r.locals[id.Name] == nil {
		return r.file.imports[id.Name]
	}
	return ""
}

// library is like imported, less the author's own packages.
func (r *reader) library(e *ast.SelectorExpr) string {
	if pkg := r.imported(e); pkg != "" && (!r.packages[pkg] || r.globals[e.Sel.Name] == nil) {
		return pkg
	}
	return ""
}

// selected gives nil for a library's name. Moving code to another package changes nothing.
func (r *reader) selected(e *ast.SelectorExpr) *symbol {
	switch {
	case r.imported(e) == "":
		return r.in(r.members, e.Sel.Name)
	case r.library(e) == "":
		return r.globals[e.Sel.Name]
	}
	return nil
}

func (r *reader) selector(e *ast.SelectorExpr) {
	if pkg := r.library(e); pkg != "" {
		r.word(anyWidth(pkg+"."+e.Sel.Name), e.Pos())
		return
	}
	if r.imported(e) == "" {
		r.expr(e.X)
	}
	r.name(e.Sel, r.selected(e))
}

func (r *reader) call(e *ast.CallExpr) {
	function := ast.Unparen(e.Fun)
	if id, ok := function.(*ast.Ident); ok && len(e.Args) == 1 && r.lookup(id.Name) == nil {
		if id.Name == "new" { // &T{}
			r.infix(nil, "&", e.Pos(), e.Args[0])
			r.word("{", e.Lparen)
			return
		} else if anyWidth(id.Name) == "int" {
			r.expr(e.Args[0])
			return
		}
	}
	if generic, ok := function.(*ast.IndexExpr); ok {
		function = generic.X
	}
	r.infix(e.Fun, "(", e.Lparen, e.Args...)
	if r.isQuiet(function) {
		return
	}
	if s := r.target(function); s != nil && !isLibraryMethod(function) {
		r.part.calls = append(r.part.calls, s)
	} else {
		r.part.acts = true
	}
}

func (r *reader) isQuiet(function ast.Expr) bool {
	switch f := function.(type) {
	case *ast.Ident:
		return quietWords[f.Name] && r.lookup(f.Name) == nil
	case *ast.SelectorExpr:
		return f.Sel.Name == "Load" || quietPackages[r.library(f)] && !strings.HasPrefix(f.Sel.Name, "F")
	}
	return false
}

func isLibraryMethod(function ast.Expr) bool {
	f, ok := function.(*ast.SelectorExpr)
	return ok && libraryMethods[f.Sel.Name]
}

var (
	mirrored = map[token.Token]token.Token{token.GTR: token.LSS, token.GEQ: token.LEQ}
	opposite = map[token.Token]token.Token{
		token.EQL: token.NEQ, token.NEQ: token.EQL, token.LSS: token.GEQ, token.GEQ: token.LSS,
		token.GTR: token.LEQ, token.LEQ: token.GTR, token.LAND: token.LOR, token.LOR: token.LAND,
	}
)

func (r *reader) binary(e *ast.BinaryExpr) {
	left, op, right := e.X, e.Op, e.Y
	if to, ok := mirrored[op]; ok {
		left, op, right = right, to, left
	}
	for _, sides := range [][2]ast.Expr{{left, right}, {right, left}} {
		value := r.value(sides[1])
		switch {
		case isBool(value, op == token.LAND || op == token.EQL): // x && true, x != false
			r.expr(sides[0])
			return
		case is(value, constant.Bool):
			r.expr(not(sides[0]))
			return
		}
	}
	start := len(r.part.items)
	r.expr(left)
	middle := len(r.part.items)
	r.infix(nil, op.String(), e.OpPos, right)
	if items := r.part.items; (op == token.EQL || op == token.NEQ) && compareShapes(items[start:middle], items[middle+1:]) > 0 {
		copy(items[start:], slices.Concat(items[middle+1:], items[middle:middle+1], items[start:middle]))
	}
}

func (r *reader) unary(e *ast.UnaryExpr) {
	if e.Op == token.NOT {
		if simpler := not(e.X); !isNot(simpler, e.X) {
			r.expr(simpler)
			return
		}
	}
	r.part.acts = r.part.acts || e.Op == token.ARROW
	r.infix(nil, e.Op.String(), e.OpPos, e.X)
}

// not gives the opposite of a condition.
func not(condition ast.Expr) ast.Expr {
	switch e := ast.Unparen(condition).(type) {
	case *ast.UnaryExpr:
		if e.Op == token.NOT {
			return e.X
		}
	case *ast.BinaryExpr:
		if op, ok := opposite[e.Op]; ok && (op == token.LAND || op == token.LOR) {
			return &ast.BinaryExpr{X: not(e.X), OpPos: e.OpPos, Op: op, Y: not(e.Y)}
		} else if ok {
			return &ast.BinaryExpr{X: e.X, OpPos: e.OpPos, Op: op, Y: e.Y}
		}
	}
	return &ast.UnaryExpr{OpPos: condition.Pos(), Op: token.NOT, X: condition}
}

// isNot reports whether e is just !x.
func isNot(e, x ast.Expr) bool {
	negation, ok := e.(*ast.UnaryExpr)
	return ok && negation.X == x
}

// isNegative holds for just one of a condition and its opposite.
func isNegative(condition ast.Expr) bool {
	switch e := ast.Unparen(condition).(type) {
	case *ast.UnaryExpr:
		return e.Op == token.NOT && !isNegative(e.X)
	case *ast.BinaryExpr:
		return e.Op == token.NEQ || e.Op == token.LEQ || e.Op == token.GEQ || e.Op == token.LOR
	}
	return false
}

func isName(e ast.Expr, name string) bool {
	id, ok := e.(*ast.Ident)
	return ok && id.Name == name
}

// literal reads named fields in an order that does not depend on the author's, and without their names.
func (r *reader) literal(e *ast.CompositeLit) {
	r.infix(e.Type, "{", e.Lbrace)
	_, isMap := e.Type.(*ast.MapType)
	var fields [][]item
	for _, element := range e.Elts {
		var key *ast.Ident
		pair, ok := element.(*ast.KeyValueExpr)
		if ok && !isMap {
			key, _ = pair.Key.(*ast.Ident)
		}
		if key == nil {
			r.expr(element)
			continue
		}
		start := len(r.part.items)
		r.expr(pair.Value)
		field := slices.Clone(r.part.items[start:])
		for i := range field {
			field[i].field = cmp.Or(field[i].field, r.in(r.members, key.Name))
		}
		fields, r.part.items = append(fields, field), r.part.items[:start]
	}
	slices.SortStableFunc(fields, compareShapes)
	r.part.items = append(r.part.items, slices.Concat(fields...)...)
}

// compareShapes orders code without regard to its names.
func compareShapes(a, b []item) int {
	return slices.CompareFunc(a, b, func(a, b item) int { return cmp.Compare(a.Word, b.Word) })
}

// plain reads what has no usable syntax token by token, as much like the rest as it can.
func (r *reader) plain(n ast.Node) {
	r.part.acts = true
	from, to := r.token("", n.Pos()).Offset, r.token("", n.End()).Offset
	before := token.ILLEGAL
	for t := range scan(r.file.text[from:max(from, to)]) {
		at := token.Pos(from + t.offset - r.shift)
		switch t.kind {
		case token.IDENT:
			if id := (&ast.Ident{NamePos: at, Name: t.text}); before == token.PERIOD {
				r.name(id, r.in(r.members, id.Name))
			} else {
				r.expr(id)
			}
		case token.INT:
			r.expr(&ast.BasicLit{ValuePos: at, Kind: t.kind, Value: t.text})
		case token.DEFINE:
			r.word("=", at)
		case token.PERIOD, token.COMMA, token.SEMICOLON, token.LBRACE, token.RPAREN, token.RBRACK, token.ILLEGAL:
		default:
			r.word(t.kind.String(), at)
		}
		before = t.kind
	}
}
