package rules

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/internal/source"
	"lockstep/internal/exercise"
)

// refusals checks a counter whose code starts on line 3, and gives the message.
func refusals(t *testing.T, imports, code string) string {
	p, err := source.Load(source.Submission{Files: fstest.MapFS{
		"warmup/counter/c.go": {Data: []byte("package counter\nimport (" + strings.ReplaceAll(imports, ",", ";") + ")\n" + code)},
	}}, "warmup/counter")
	require.NoError(t, err)
	if finding := Check(p, exercise.Exercise{ID: "warmup/counter", Allows: exercise.Atomics}); finding != nil {
		return finding.Message
	}
	return ""
}

func TestOnlyWhatCanRunCounts(t *testing.T) {
	const counter = "type C struct{ w W[int] }\nfunc New(int) *C { return new(C) }\ntype W[T any] struct{}\nfunc spawn() { go spawn() }\n"
	next := func(body string) string { return counter + "func (c *C) Next(int) int { " + body + "; return 0 }\n" }
	const later, shown = "func (W[T]) Later() { spawn() }\n", "func (W[T]) String() string { spawn(); return `` }\n"
	const locker = "func (W[T]) Lock() { spawn() }\nfunc (W[T]) Unlock() {}\n"
	const sorted = "func (W[T]) Len() int { spawn(); return 0 }\nfunc (W[T]) Less(i, j int) bool { return true }\nfunc (W[T]) Swap(i, j int) {}\n"
	for name, tc := range map[string]struct {
		imports, code string
		refused       bool
	}{
		"an uncalled method":              {"", next("") + later, false},
		"one of the object itself":        {"", next("") + "func (*C) Reset() { spawn() }", false},
		"one named as the exercise's":     {"", next("") + "func (W[T]) Next(int) int { spawn(); return 0 }", false},
		"one that no exercise would pass": {`"sync"`, next("") + "func (*C) Old() { new(sync.Map).Clear() }", false},
		"a String that nobody prints":     {`"sync/atomic"`, next("new(atomic.Value).Store(1)") + shown, false},
		"a Lock that nobody takes":        {`"fmt"`, next("fmt.Println()") + locker, false},
		"an interface that is only met":   {"", next("var _ interface{ Later() } = c.w") + later, false},
		"a call":                          {"", next("c.w.Later()") + later, true},
		"a method value":                  {"", next("_ = c.w.Later") + later, true},
		"a call through an interface":     {"", next("any(c.w).(interface{ Later() }).Later()") + later, true},
		"a call through a constraint":     {"", next("f(c.w)") + later + "func f[L interface{ Later() }](l L) { l.Later() }", true},
		"a call by fmt":                   {`"fmt"`, next("_ = fmt.Sprint(c.w)") + shown, true},
		"a call by sort":                  {`"sort"`, next("sort.Sort(c.w)") + sorted, true},
		"a call by errors":                {"", next("") + "func (W[T]) Unwrap() error { spawn(); return nil }", true},
		"a promoted Next":                 {"", "type C struct{ W }\nfunc New(int) C { return C{} }\ntype W struct{}\nfunc (W) Next(int) int { go New(0); return 0 }", true},
		"Next behind an interface":        {"", "type W struct{}\nfunc New(int) interface{ Next(int) int } { return W{} }\nfunc (W) Next(int) int { go New(0); return 0 }", true},
		"an init function":                {"", next("") + "func init() { spawn() }", true},
	} {
		t.Run(name, func(t *testing.T) {
			message := refusals(t, tc.imports, tc.code)
			assert.Equal(t, tc.refused, message != "", message)
		})
	}
}

func TestEveryBreachIsNamedAtOnce(t *testing.T) {
	message := refusals(t, `"os","sync","time","unsafe"`, `type C struct {
		a sync.Mutex
		b sync.RWMutex
		c sync.Mutex
		_ [unsafe.Sizeof(os.ProcAttr{}) - 16]byte
		os.File
	}
	func New(int) *C { go New(os.Getpid()); _ = time.After(1); return nil }
	func (c *C) Next(int) int {
		for range os.Args { _ = uintptr(unsafe.Pointer(os.Stdin)); _ = (*int)(unsafe.Pointer(os.Stdin)) }
		_ = uintptr(unsafe.Pointer(c))
		select {}
	}
	func (os.File) broken() {}`)
	for _, want := range []string{
		`Importing "os" is not allowed in any exercise`, "c.go:4: sync.Mutex is not allowed either. Here you may use", "also at warmup/counter/c.go:6.",
		"c.go:5: sync.RWMutex", "c.go:10: A go statement", "c.go:10: time.After", "c.go:13: A conversion", "Keep pointers", "c.go:14: A select",
	} {
		assert.Contains(t, message, want)
	}
}
