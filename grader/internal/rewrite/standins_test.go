package rewrite

import (
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestStandInsMatchTheirOriginals(t *testing.T) {
	packages := compiledPackages(t)
	for path, s := range standIns {
		original, err := packages.Import(path)
		require.NoError(t, err)
		twin, err := packages.Import(simPath + "/" + s.dir)
		require.NoError(t, err)
		for name := range strings.FieldsSeq(s.swapped) {
			want, got := original.Scope().Lookup(name), twin.Scope().Lookup(name)
			require.NotNil(t, want, "%s.%s", path, name)
			require.NotNil(t, got, "%s.%s", s.dir, name)
			assert.Equal(t, surface(t, want), surface(t, got), "%s.%s", path, name)
		}
		for name := range strings.FieldsSeq(strings.TrimPrefix(s.kept, allOthers)) {
			assert.NotNil(t, original.Scope().Lookup(name), "%s.%s", path, name)
		}
	}
}

// Sizes may differ, since no cost is measured in ordinary code.
func TestOrdinaryStandInsMatchTheirOriginals(t *testing.T) {
	packages := compiledPackages(t)
	for path, s := range ordinaryStandIns {
		for name := range strings.FieldsSeq(s.swapped) {
			original, err := packages.Import(path)
			require.NoError(t, err)
			twin, err := packages.Import(simPath + "/" + s.dir)
			require.NoError(t, err)
			want, got := original.Scope().Lookup(name), twin.Scope().Lookup(name)
			require.NotNil(t, got, "%s.%s", s.dir, name)
			assert.Subset(t, surface(t, got).Members, surface(t, want).Members, "%s.%s", path, name)
		}
	}
	standIn, err := packages.Import(linkedPath)
	require.NoError(t, err)
	for target, name := range linked {
		assert.NotNil(t, standIn.Scope().Lookup(name), target)
	}
}

func TestSupported(t *testing.T) {
	for name, want := range map[string]bool{
		"sync.Mutex": true, "sync.Locker": true, "time.Duration": true, "math.Max": true,
		"sync.Map": false, "runtime.Goexit": false, "fmt.Scan": false,
	} {
		path, name, _ := strings.Cut(name, ".")
		assert.Equal(t, want, Supported(path, name), name)
	}
}

func compiledPackages(t *testing.T) types.Importer {
	args := []string{"list", "-trimpath", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}", simPath + "/..."}
	for path := range standIns {
		args = append(args, path)
	}
	args = slices.AppendSeq(args, maps.Keys(ordinaryStandIns))
	out, err := exec.CommandContext(t.Context(), "go", args...).Output()
	require.NoError(t, err)
	files := map[string]string{}
	for line := range strings.Lines(string(out)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		files[path] = file
	}
	return importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(files[path]) })
}

// api is all that a solution can tell about a function or a type.
type api struct {
	Members     map[string]string // exported fields and methods; "" for a function itself
	Size, Align int64
}

func surface(t *testing.T, object types.Object) api {
	typ := withInts(t, object.Type())
	if is[*types.Func](object) {
		return api{Members: map[string]string{"": unnamed(typ)}}
	}
	sizes := types.SizesFor("gc", "amd64")
	a := api{map[string]string{}, sizes.Sizeof(typ), sizes.Alignof(typ)}
	receiver := typ
	if !types.IsInterface(typ) {
		receiver = types.NewPointer(typ)
	}
	for method := range types.NewMethodSet(receiver).Methods() {
		if method.Obj().Exported() {
			a.Members[method.Obj().Name()] = unnamed(method.Type())
		}
	}
	if fields, ok := typ.Underlying().(*types.Struct); ok {
		for field := range fields.Fields() {
			if field.Exported() {
				a.Members[field.Name()] = unnamed(field.Type())
			}
		}
	}
	return a
}

// withInts instantiates a generic type or function, whatever its constraints.
func withInts(t *testing.T, typ types.Type) types.Type {
	var arguments []types.Type
	for range typ.(interface{ TypeParams() *types.TypeParamList }).TypeParams().Len() {
		arguments = append(arguments, types.Typ[types.Int])
	}
	if arguments == nil {
		return typ
	}
	instance, err := types.Instantiate(nil, typ, arguments, false)
	require.NoError(t, err)
	return instance
}

// unnamed prints a type without the names of packages and parameters.
func unnamed(typ types.Type) string {
	signature, ok := typ.(*types.Signature)
	if !ok {
		return strings.ReplaceAll(types.TypeString(typ, func(*types.Package) string { return "" }), "interface{}", "any")
	}
	var parts []string
	for _, tuple := range []*types.Tuple{signature.Params(), signature.Results()} {
		for v := range tuple.Variables() {
			parts = append(parts, unnamed(v.Type()))
		}
		parts = append(parts, "→")
	}
	if signature.Variadic() {
		parts = append(parts, "variadic")
	}
	return "(" + commas(parts) + ")"
}
