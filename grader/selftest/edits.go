package selftest

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"testing/fstest"

	"lockstep/grader/internal/source"
)

// An editor changes a solution's text, but not its lines, so a finding has the line of the original. The
// edits in this file keep its meaning, and are of the kinds that students leave in.
type editor struct {
	program    *source.Program
	info       *types.Info
	insertions []insertion
}

type insertion struct {
	at   token.Pos
	text string
	cut  int // bytes that it takes the place of
}

// editable lists the declarations of the methods that the grader calls.
func editable(p *source.Program) (methods []*ast.FuncDecl) {
	wanted := p.StarterMethods()
	for _, file := range p.Solution().Files {
		for _, decl := range file.Syntax.Decls {
			f, ok := decl.(*ast.FuncDecl)
			if ok && f.Recv != nil && slices.ContainsFunc(wanted, func(m types.Object) bool { return m.Name() == f.Name.Name }) {
				methods = append(methods, f)
			}
		}
	}
	return methods
}

// harmlessly gives the solution's files with every edit made, in one method where it can be.
func harmlessly(p *source.Program, method *ast.FuncDecl) fstest.MapFS {
	e := &editor{program: p, info: p.Solution().Info}
	e.addPrivateWork(method)
	e.addPrint(method)
	e.addLoad(method)
	e.addHelper(method)
	e.addPadding()
	return e.files()
}

func (e *editor) files() fstest.MapFS {
	slices.SortStableFunc(e.insertions, func(a, b insertion) int { return cmp.Compare(a.at, b.at) })
	files := fstest.MapFS{}
	for _, file := range e.program.Solution().Files {
		files[file.Path] = &fstest.MapFile{Data: e.render(file)}
	}
	return files
}

func (e *editor) insert(at token.Pos, format string, args ...any) {
	e.insertions = append(e.insertions, insertion{at: at, text: fmt.Sprintf(format, args...)})
}

func (e *editor) replace(n ast.Node, text string) {
	e.insertions = append(e.insertions, insertion{n.Pos(), text, int(n.End() - n.Pos())})
}

func (e *editor) render(file *source.File) []byte {
	text := slices.Clone(e.program.Saved[file.Path])
	shift := len(text) - len(file.Text) // the syntax is of a text with other import paths
	for _, in := range slices.Backward(e.insertions) {
		if offset := int(in.at - file.Syntax.FileStart); offset >= 0 && in.at <= file.Syntax.FileEnd {
			if in.at > file.Syntax.Name.End() {
				offset += shift
			}
			text = slices.Replace(text, offset, offset+in.cut, []byte(in.text)...)
		}
	}
	return text
}

func (e *editor) addPrivateWork(method *ast.FuncDecl) {
	e.insert(method.Body.Lbrace+1, " { sum := 0; for i := range 1500 { sum += i }; _ = sum };")
}

func (e *editor) addPrint(method *ast.FuncDecl) {
	for _, file := range e.program.Solution().Files {
		if slices.Contains(file.Syntax.Decls, ast.Decl(method)) {
			e.insert(file.Syntax.Name.End(), `; import editedFmt "fmt"`)
		}
	}
	e.insert(method.Body.Lbrace+1, " editedFmt.Println(%q);", "in "+method.Name.Name)
}

// addLoad makes an atomic load twice: the method's first, or else the package's.
func (e *editor) addLoad(method *ast.FuncDecl) {
	scopes := []ast.Node{method}
	for _, file := range e.program.Solution().Files {
		scopes = append(scopes, file.Syntax)
	}
	for _, scope := range scopes {
		for n := range ast.Preorder(scope) {
			if block, ok := n.(*ast.BlockStmt); ok && slices.ContainsFunc(block.List, e.repeatLoad) {
				return
			}
		}
	}
}

// repeatLoad puts x.Load() before a statement that begins by evaluating it, and reports whether s is one.
func (e *editor) repeatLoad(s ast.Stmt) bool {
	var first ast.Expr
	switch s := s.(type) {
	case *ast.AssignStmt:
		first = s.Rhs[0]
	case *ast.IfStmt:
		if s.Init == nil {
			first = s.Cond
		}
	case *ast.ForStmt:
		if s.Init == nil {
			first = s.Cond
		}
	case *ast.ReturnStmt:
		if len(s.Results) > 0 {
			first = s.Results[0]
		}
	}
	call, ok := first.(*ast.CallExpr)
	if !ok {
		return false
	}
	load, ok := call.Fun.(*ast.SelectorExpr)
	if !ok || load.Sel.Name != "Load" || hasEffects(s, call) {
		return false
	}
	if from := e.info.Uses[load.Sel].Pkg().Path(); from != "sync/atomic" && from != source.KitPath {
		return false
	}
	e.insert(s.Pos(), "%s; ", e.text(call))
	return true
}

// hasEffects reports whether s calls or receives anything before that call is made.
func hasEffects(s ast.Stmt, call *ast.CallExpr) bool {
	for n := range ast.Preorder(s) {
		unary, ok := n.(*ast.UnaryExpr)
		_, calls := n.(*ast.CallExpr)
		if (calls || ok && unary.Op == token.ARROW) && n.End() < call.End() {
			return true
		}
	}
	return false
}

// addHelper turns the method into a helper, which a new method of its name calls.
func (e *editor) addHelper(method *ast.FuncDecl) {
	var parameters, arguments []string
	for _, field := range method.Type.Params.List {
		for range max(len(field.Names), 1) {
			name := fmt.Sprint("edited", len(parameters))
			parameters = append(parameters, name+" "+e.text(field.Type))
			if _, variadic := field.Type.(*ast.Ellipsis); variadic {
				name += "..."
			}
			arguments = append(arguments, name)
		}
	}
	results, call := "", fmt.Sprintf("edited.edited%s(%s)", method.Name.Name, strings.Join(arguments, ", "))
	if method.Type.Results != nil {
		results, call = e.text(method.Type.Results), "return "+call
	}
	e.insert(method.Name.Pos(), "edited")
	e.insert(method.End(), "; func (edited %s) %s(%s) %s { %s }",
		e.text(method.Recv.List[0].Type), method.Name.Name, strings.Join(parameters, ", "), results, call)
}

// addPadding gives the struct that New points to a cache line more, unless a literal lists its fields by position.
func (e *editor) addPadding() {
	solution := e.program.Solution()
	pointer, ok := solution.Types.Scope().Lookup("New").Type().(*types.Signature).Results().At(0).Type().(*types.Pointer)
	if !ok {
		return
	}
	isObject := func(t types.Type) bool {
		a, aNamed := t.(*types.Named)
		b, bNamed := pointer.Elem().(*types.Named)
		return aNamed && bNamed && a.Obj() == b.Obj()
	}
	var fields *ast.FieldList
	for _, file := range solution.Files {
		for n := range ast.Preorder(file.Syntax) {
			switch n := n.(type) {
			case *ast.TypeSpec:
				if s, ok := n.Type.(*ast.StructType); ok && isObject(e.info.TypeOf(n.Name)) {
					fields = s.Fields
				}
			case *ast.CompositeLit:
				if len(n.Elts) > 0 && isObject(e.info.TypeOf(n)) && !isKeyed(n.Elts[0]) {
					return
				}
			}
		}
	}
	if fields != nil {
		e.insert(fields.Opening+1, " _ [64]byte;")
	}
}

func isKeyed(element ast.Expr) bool {
	_, ok := element.(*ast.KeyValueExpr)
	return ok
}

// text gives a part of the solution on one line.
func (e *editor) text(n ast.Node) string {
	for _, file := range e.program.Solution().Files {
		if start := file.Syntax.FileStart; start <= n.Pos() && n.End() <= file.Syntax.FileEnd {
			return strings.Join(strings.Fields(string(file.Text[n.Pos()-start:n.End()-start])), " ")
		}
	}
	return ""
}
