package rules

import (
	"fmt"
	"go/types"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/internal/source"
	"lockstep/internal/exercise"
)

// helpers serves exercises of every level.
const helpers = `package util
import ("runtime"; "sync"; "sync/atomic")
func Pause() { runtime.Gosched() }
func Bump(n *atomic.Int64) { add(n) }
func add(n *atomic.Int64) { n.Add(1) }
type Guard[T any] struct{ mu sync.Mutex }
type Ticket[T any] struct{}
func (Ticket[T]) Take(n *atomic.Int64) { n.Swap(0) }
`

type ruleCase struct {
	allowed exercise.Allowed
	imports string // separated by commas
	code    string // starts on line 3
	refused string // "file:line what", or empty
}

func (tc ruleCase) run(t *testing.T) {
	text := "package b\nimport (" + strings.ReplaceAll(tc.imports, ",", ";") + ")\n" + tc.code
	p, err := source.Load(source.Submission{Files: fstest.MapFS{
		"a/b/b.go":     {Data: []byte(text)},
		"util/u.go":    {Data: []byte(helpers)},
		"sync/mine.go": {Data: []byte("package sync\ntype Map struct{}\ntype Mutex struct{}")},
		"bad/bad.go":   {Data: []byte("package bad\nimport \"os\"\nfunc unused() { os.Exit(0) }")},
		"early/e.go":   {Data: []byte("package early\nvar _ = start()\nfunc start() int { go start(); return 0 }")},
	}}, "a/b")
	require.NoError(t, err)
	var entries []types.Object
	for _, name := range p.Solution().Types.Scope().Names() {
		entries = append(entries, p.Solution().Types.Scope().Lookup(name))
	}
	finding := check(p, exercise.Exercise{ID: "a/b", Allows: tc.allowed}, liveDeclarations(p, entries, nil))
	if tc.refused == "" {
		assert.Nil(t, finding)
		return
	}
	require.NotNil(t, finding)
	assert.Contains(t, fmt.Sprintf("%s:%d %s", finding.File, finding.Line, finding.Message), tc.refused)
}

func TestRules(t *testing.T) {
	const atomic, kit, unsafe = `"sync/atomic"`, `"lockstep/assignments/kit"`, `"unsafe"`
	const adder = "type adder interface{ Add(int64) int64 }; var n atomic.Int64\n"
	R, A, L, G := exercise.Registers, exercise.Atomics, exercise.Locks, exercise.Everything
	safe := exercise.Allowed{exercise.SafeSRSW}
	for name, tc := range map[string]ruleCase{
		"R has Load and Store of any type": {R, atomic, "func f(v *atomic.Value, n *int32) { v.Store(atomic.LoadInt32(n)) }", ""},
		"R has no CAS":                     {R, atomic, "func f(b *atomic.Bool) { b.CompareAndSwap(false, true) }", "b.go:3 atomic.Bool.CompareAndSwap is not allowed in a/b. Here you may use: atomic Load and Store."},
		"nor as a function":                {R, atomic, "var f = atomic.OrInt32", "b.go:3 atomic.OrInt32"},
		"nor on a generic type":            {R, atomic, "func f[T any](p *atomic.Pointer[T]) { p.Swap(nil) }", "atomic.Pointer.Swap"},
		"a method value":                   {R, atomic, "var n atomic.Int64\nvar f = n.Add", "b.go:4 atomic.Int64.Add"},
		"a method expression":              {R, atomic, "var f = (*atomic.Int64).Add", "atomic.Int64.Add"},
		"embedding":                        {R, atomic, "type c struct{ atomic.Int64 }\nfunc f(x *c) { x.Add(1) }", "b.go:4 atomic.Int64.Add"},
		"an alias":                         {R, atomic, "type c = atomic.Int64\nfunc f(x *c) { x.Add(1) }", "b.go:4 atomic.Int64.Add"},
		"a dot import":                     {A, `. "sync"`, "var m Mutex", "b.go:3 sync.Mutex"},
		"a renamed import":                 {A, `s "sync"`, "var o = s.OnceFunc", "sync.OnceFunc"},
		"an interface":                     {R, atomic, adder + "func f() { var a adder = &n; a.Add(1) }", "b.go:4 atomic.Int64.Add, reached here through an interface,"},
		"an assertion":                     {R, atomic, adder + "func f() { any(&struct{ atomic.Int64 }{}).(adder).Add(1) }", "b.go:4 atomic.Int64.Add"},
		"a constraint":                     {R, atomic, adder + "func g[N any, P interface{ Swap(N) N }](p P, v N) { p.Swap(v) }\nfunc f() { g(&n, int64(1)) }", "b.go:4 atomic.Int64.Swap"},
		"a type argument":                  {R, atomic, adder + "func g[T any]() { any(new(T)).(adder).Add(1) }\nvar f = g[atomic.Int64]", "b.go:4 atomic.Int64.Add"},
		"an embedded interface":            {R, atomic, adder + "func f() { struct{ adder }{&n}.Add(1) }", "b.go:4 atomic.Int64.Add"},
		"an own Add behind an interface":   {R, atomic, adder + "type c struct{}\nfunc (c) Add(int64) int64 { return n.Load() }\nvar _ = adder(c{}).Add(1)", ""},
		"a set's Add beside atomics":       {R, atomic, "func f(s interface{ Add(int) bool }, n *atomic.Int64) { s.Add(1); f(s, n) }", ""},
		"an allowed method, abstractly":    {R, atomic, "var n interface{ Load() int64 } = new(atomic.Int64)\nvar _ = n.Load()", ""},
		"names that only look refused":     {R, `"coursework/sync"`, "var m sync.Map; var l sync.Mutex // go atomic.AddInt64\nconst s = \"//go:linkname\"", ""},

		"a helper's unused part": {R, `"coursework/util"`, "var f = util.Pause", ""},
		"a helper's function":    {R, `"coursework/util"`, "var f = util.Bump", "util/u.go:5 atomic.Int64.Add"},
		"a helper's type":        {A, `"coursework/util"`, "var g util.Guard[int]", "util/u.go:6 sync.Mutex"},
		"a helper's method":      {R, `"coursework/util"`, "var t = util.Ticket[int]{}.Take", "util/u.go:8 atomic.Int64.Swap"},
		"a helper's initialiser": {L, `_ "coursework/early"`, "", "early/e.go:3 A go statement"},
		"a helper's import":      {G, `_ "coursework/bad"`, "", `bad/bad.go:2 Importing "os"`},

		"A has the kit and Pool":  {A, kit + `,"sync"`, "var (m kit.Marked[int]; s kit.Stamped[int]; c kit.Cell[int]; p sync.Pool; l sync.Locker)", ""},
		"padding is always fine":  {safe, kit, "var (p kit.Pad; q [kit.CacheLine]byte; r kit.SafeSRSW[int])", ""},
		"R has no Cell":           {R, kit, "var c kit.Cell[int]", "kit.Cell"},
		"a stronger register":     {safe, kit, "var r kit.AtomicSRSW[int]", "kit.AtomicSRSW is not allowed in a/b. Here you may use: kit.SafeSRSW."},
		"a rung that is named":    {R.With(exercise.TwoDequeuerQueue), kit, "var (q kit.Queue[int]; s kit.Sequential[int, int])", ""},
		"a higher rung":           {R.With(exercise.Assign23), kit, "var c kit.Consensus[int]", "kit.Consensus is not allowed in a/b. Here you may use: atomic Load and Store; kit.Assign23."},
		"no level has a rung":     {G, kit, "var q kit.Queue[int]", "kit.Queue"},
		"atomics under registers": {safe, atomic, "var n atomic.Int64", "atomic.Int64"},
		"L has locks":             {L, `"sync"`, "var c = sync.NewCond(new(sync.RWMutex).RLocker())", ""},
		"L without RWMutex":       {L.Without(exercise.RWMutex), `"sync"`, "var m sync.RWMutex", "sync.RWMutex"},
		"L has no channels":       {L, "", "var c = make(chan int, 1)", "A channel"},
		"nor a timer's":           {L, `"time"`, "func f() { <-time.After(1) }", "time.After"},
		"nor select":              {L, "", "func f() { select {} }", "A select statement"},
		"nor context":             {L, `"context"`, "var c = context.Background()", "context.Background"},
		"a context to watch":      {L.With(exercise.Contexts), `"context"`, "func f(c context.Context) bool { context.AfterFunc(c, nil); return c.Done() == nil }", ""},
		"but not to sleep on":     {L.With(exercise.Contexts), `"context"`, "func f(c context.Context) { d := c.Done(); <-d }", "b.go:3 A receive"},
		"nor in a loop":           {L.With(exercise.Contexts), `"context"`, "func f(c context.Context) { for range c.Done() {} }", "A range over a channel"},
		"nor as a timer":          {L.With(exercise.Contexts), `"context"`, "var f = context.WithTimeout", "context.WithTimeout"},
		"G has all of context":    {G, `"context"`, "func f(c context.Context) { c, _ = context.WithTimeout(c, 1); <-c.Done() }", ""},
		"nor has G a Parker":      {G, kit, "var p kit.Parker", "kit.Parker"},
		"G has them":              {G, `"sync"`, "func f(c chan int, w *sync.WaitGroup) { go f(c, w); select { case <-c: } }", ""},
		"a hash set has no map":   {A.Without(exercise.Maps), "", "var m map[int]bool", "Build the table yourself"},
		"always fine": {R, `"errors","fmt","log","math/bits","math/rand","runtime","slices","time"`,
			"func f() { runtime.Gosched(); time.Sleep(time.Since(time.Now())); log.Println(fmt.Sprint(rand.Int(), bits.Len(1), errors.New(\"\"), slices.Max([]int{1}))) }", ""},

		"sync.Map":             {G, `"sync"`, "var m sync.Map", "sync.Map is not allowed in any exercise"},
		"standard input":       {G, `"fmt"`, "var f = fmt.Scan", "fmt.Scan"},
		"finalizers":           {G, `"runtime"`, "var f = runtime.SetFinalizer", "runtime.SetFinalizer"},
		"reflect":              {G, `"reflect"`, "var _ = reflect.TypeOf(0)", `b.go:2 Importing "reflect"`},
		"our other packages":   {G, `_ "lockstep/checker/sched"`, "", "Importing"},
		"another module":       {G, `_ "github.com/anishathalye/porcupine"`, "", "Importing"},
		"cgo":                  {G, `"C"`, "var _ = C.rand()", "Cgo"},
		"assembly":             {G, "", "func f()", "b.go:3 A function without a body"},
		"linkname":             {G, `_ "unsafe"`, "//go:linkname v runtime.sched\nvar v int", "b.go:3 //go:linkname"},
		"embed":                {G, "", "//go:embed b.go\nvar v string", "b.go:3 //go:embed"},
		"harmless directives":  {R, "", "//go:generate true\n//go:noinline\nfunc f() {}", ""},
		"pointer casts":        {R, unsafe + "," + atomic, "func f(p **int) uintptr { _ = (*int)(atomic.LoadPointer((*unsafe.Pointer)(unsafe.Pointer(p)))); return uintptr(unsafe.Sizeof(p)) }", ""},
		"a pointer as integer": {G, unsafe, "func f(p *int) uintptr { return uintptr(unsafe.Pointer(p)) }", "between a pointer and an integer"},
		"and back":             {G, unsafe, "type word uintptr\nfunc f(w word) { _ = unsafe.Pointer(w) }", "b.go:4 A conversion"},
		"in generic code":      {G, unsafe, "func f[W ~uintptr](p unsafe.Pointer) W { return W(p) }", "A conversion"},
		"through memory":       {G, unsafe + "," + atomic, "func f(p *int) { _ = (*atomic.Uintptr)(unsafe.Pointer(&p)) }", "A conversion"},
		"by arithmetic":        {G, unsafe, "func f(p unsafe.Pointer) { _ = unsafe.Add(p, 1) }", "unsafe.Add"},
		"all are named":        {R, `"sync"`, "var a, b sync.Mutex\nvar p sync.Pool", "\na/b/b.go:4: sync.Pool is not allowed either."},
	} {
		t.Run(name, func(t *testing.T) { tc.run(t) })
	}
}
