package tokens

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const head = "package p\nimport (\"fmt\"; \"sync/atomic\")\n"

// spell writes each unit with its names numbered in order of appearance.
func spell(files map[string][]byte) (lines []string) {
	for _, unit := range Read(files, API{"F": true}) {
		var words []string
		numbers := map[int]int{}
		for _, t := range unit {
			if t.Word == "" && numbers[t.Name] == 0 {
				numbers[t.Name] = len(numbers) + 1
			}
			if t.Word == "" {
				t.Word = fmt.Sprint("$", numbers[t.Name])
			}
			words = append(words, t.Word)
		}
		lines = append(lines, strings.Join(words, " "))
	}
	slices.Sort(lines)
	return lines
}

func spellOne(text string) []string { return spell(map[string][]byte{"a.go": []byte(text)}) }

// in makes a program of the body of F, which may be followed by | and declarations.
func in(code string) string {
	body, rest, _ := strings.Cut(code, " | ")
	return head + "func F(a, b int, q *T) (n int) {\n" + body + "\n}\n" + rest
}

func TestGenericsAreTokens(t *testing.T) {
	assert.Equal(t, []string{
		"$1 any * $2 [ $3 int return $4 $5 Load ( $6",
		"F return $1 [ int ( nil",
		"type $1 any struct $2 $3 $4 atomic.Pointer [ $1 [ $3",
	}, spellOne(head+`
		type node[T any] struct { next atomic.Pointer[node[T]]; value T }
		func second[T any](n *node[T]) (int) { return n.next.Load().value }
		func F() int { return second[int](nil) }`))
}

func TestDisguisesChangeNothing(t *testing.T) {
	for name, pair := range map[string][2]string{
		"names":                     {"x := g(a); return x + b", "total := h(a); return total + b"},
		"comments and layout":       {"g(a, b)", "/* so */ g(\n\ta, // first\n\t(b),\n)"},
		"no-break spaces":           {"g(a, b)", "\u00a0g(a,\u00a0b)"},
		"an unused function":        {"g(a)", "g(a) | func Spare(x int) { g(x); spare() }; func spare() { Spare(1) }"},
		"an unused type's method":   {"q.m()", "q.m() | type u int; func (u) m() { g(1) }"},
		"an unused variable":        {"g(a)", "x := a * b; y := x; y++; _ = y; var z int; _, _ = z, a; g(a)"},
		"an unused package's value": {"g(a)", "g(a); count++ | var count int; var _ = count"},
		"an unused field":           {"g(&T{x: 1}, q.x) | type T struct{ x int }", "q.y = a; g(&T{y: 2, x: 1}, q.x) | type T struct{ y, x int; z bool }"},
		"a counter nobody reads":    {"g(a)", "q.calls.Add(1); g(a)"},
		"if false":                  {"g(a)", "if false { g(b) }; if 1 > 2 && h() { g(b) }; for false { g(b) }; g(a)"},
		"a flag that is never set":  {"g(a)", "off := false; if off || debug { g(b) }; g(a) | var debug = !on; const on = true"},
		"if true":                   {"g(a)", "if true { { g(a) } } else { g(b) }"},
		"after a return":            {"return a", "return a; g(b)"},
		"empty blocks":              {"g(a)", "if a > b {}; for i := 0; i < 3; i++ { _ = i }; switch a { case 1: }; g(a)"},
		"a call without effect":     {"g(a)", "nop(); _ = twice(a); defer nop(); fmt.Println(a); g(a) | func nop() {}; func twice(x int) int { return 2 * x }"},
		"an unused closure":         {"g(a)", "f := func() int { g(b); return 1 }; _ = f; g(a)"},
		"x = x":                     {"g(a)", "a = a; g(a)"},
		"named numbers":             {"g(64, 0)", "g(limit, none) | const limit, none = 1 << 10, 0"},
		"declarations":              {"x, y := g(), h(); g(x, y)", "var x int = g(); var y = h(); g(x, y)"},
		"steps":                     {"a++; b += 2; g(a, b)", "a = a + 1; b = b + 2; g(a, b)"},
		"mirrored tests":            {"g(a < b, q.x == nil, !h())", "g(b > a, !(nil != q.x), h() == false)"},
		"swapped branches":          {"if a == b { g(a) } else { h() }", "if a != b { h() } else { g(a) }"},
		"else after return":         {"if h() { return a }; g(b)", "if !h() { g(b) } else { return a }"},
		"counting loops":            {"for i := range q.x { g(i) }", "for i := 0; i < len(q.x); i++ { g(i) }"},
		"while loops":               {"for h() { g(a) }", "for { if !h() { break }; g(a) }"},
		"new":                       {"g(new(T))", "g(&T{})"},
		"widths":                    {"g(new(atomic.Int32), a)", "g(new(atomic.Uint64), int64(a))"},
		"a bare return":             {"n = g(); return", "n = g(); return n"},
	} {
		t.Run(name, func(t *testing.T) { assert.Equal(t, spellOne(in(pair[0])), spellOne(in(pair[1]))) })
	}
}

func TestLiveCodeStays(t *testing.T) {
	for name, pair := range map[string][2]string{
		"which name is used":       {"g(a, b, a)", "g(a, b, b)"},
		"a library's method":       {"q.x.Lock()", "q.x.Unlock()"},
		"a spin":                   {"g(a)", "for q.x.Load() {}; g(a)"},
		"a flag that is set":       {"g(a)", "on := false; on = h(); if on { g(b) }; g(a)"},
		"a flag that is set again": {"g(a)", "on := false; x, on := h(); if on { g(b) }; g(a)"},
		"a field that is read":     {"g(q.x)", "q.x = a; g(q.x)"},
		"a call with an effect":    {"g(a)", "_ = set(q); g(a) | func set(q *T) int { q.x[0] = 1; return 0 }"},
		"a label after a jump":     {"goto end", "goto end; end: g(a)"},
		"a store in an element":    {"g(a)", "q.x[a].Store(1); g(a)"},
		"a receive":                {"g(a)", "<-q.c; g(a)"},
		"a closure that is called": {"g(a)", "func() { g(b) }(); g(a)"},
	} {
		t.Run(name, func(t *testing.T) { assert.NotEqual(t, spellOne(in(pair[0])), spellOne(in(pair[1]))) })
	}
}

func TestFilesPackagesAndImportNamesChangeNothing(t *testing.T) {
	assert.Equal(t, spellOne(head+"func F() { spin(new(atomic.Bool)) }; func spin(b *atomic.Bool) { for b.Load() {} }"), spell(map[string][]byte{
		"z.go":      []byte("package p\nimport (\"m/util\"; at \"sync/atomic\")\nfunc F() { util.Spin(new(at.Bool)) }"),
		"util/a.go": []byte("package util\nimport \"sync/atomic\"\nfunc Spin(b *atomic.Bool) { for b.Load() {} }\nfunc Other() { g() }"),
	}))
}

func TestASyntaxErrorSpoilsOneDeclaration(t *testing.T) {
	const sound = "func g(x int) {\n\th(x, x)\n}\n"
	want := spellOne(head + "func F() { g(1) }\n" + sound)[0]
	require.Equal(t, "$1 int $2 ( $3 $3", want)
	for name, text := range map[string]string{
		"an open brace":     head + "func F() {\n\tif a {\n\tg(1)\n}\n" + sound,
		"no package clause": "func F() { g(1) }\n" + sound,
		"a conflict":        head + "func F() {\n<<<<<<< HEAD\n\tg(1)\n=======\n\tg(2)\n>>>>>>> main\n}\n" + sound,
		"many errors":       head + "func F() {\n" + strings.Repeat("if ) {\n", 30) + "g(1)\n}\n" + sound,
		"an open string":    head + "func F() {\n\th(\"so)\n\tg(1)\n}\n" + sound,
		"prose":             "Here is my solution:\n\n" + head + "func F() { g(1) }\n" + sound,
	} {
		t.Run(name, func(t *testing.T) { assert.Contains(t, spellOne(text), want) })
	}
}

// hostile gives files of about a size, each built to make some step take more than linear time or space.
func hostile(size int) map[string]string {
	fill := func(piece string) string { return strings.Repeat(piece, size/len(piece)) }
	nest := func(open, core, end string, depth int) string {
		return fill("g(" + strings.Repeat(open, depth) + core + strings.Repeat(end, depth) + ")\n")
	}
	var chain, squares, calls strings.Builder
	for i := range size / 32 {
		fmt.Fprintf(&chain, "x%d := x%d; ", i+1, i)
		fmt.Fprintf(&squares, "const c%d = c%d * c%[2]d\n", i+1, i)
		fmt.Fprintf(&calls, "func f%d() { f%d(); f%[2]d() }\n", i, i+1)
	}
	return map[string]string{
		"brackets": in("g" + fill("(")), "sum": in("g(a" + fill("+a") + ")"), "blocks": in(fill("if a {")),
		"bytes": fill("\x00\xff@"), "pieces": fill("func (\n"), "chain": in(chain.String() + "g(x1)"),
		"squares": in("g(c99) | const c0 = 3\n" + squares.String()), "calls": in("f0() | " + calls.String()),
		"deep sums":      in(nest("a==(", "a", ")", 45)),
		"deep negations": in(nest("!(a&&", "a", ")", 30)),
		"deep fields":    in(nest("struct{a,b,c ", "int", "}", 30)),
		"deep targets":   in(nest("func(){a[", "0", "]++}", 22)),
		"deep literals":  in(nest("T{a:", "a", "}", 45)),
		"long target":    in("q[g(a" + fill(",a") + ")]++"),
		"many targets":   in("a" + fill(",a") + " := g(" + fill("1+") + "1)"),
		"wide value":     in("a" + fill(",a") + " := " + strings.Repeat("(1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1)+", 60) + "1"),
		"many results":   head + "func F() (a" + fill(",a") + " int) {" + fill("if g(){return};") + "}",
		"many methods":   in("g(q); " + fill("q.m();") + " | " + fill("func (T) m() {}\n")),
		"wide condition": in("if g(a" + fill(",a") + ") {" + fill("if g(){g()};") + "}"),
	}
}

func TestHostileFilesGiveFewTokens(t *testing.T) {
	for name, text := range hostile(8 << 10) {
		assert.Less(t, len(slices.Concat(Read(map[string][]byte{"a.go": []byte(text)}, nil)...)), 4*len(text), name)
	}
}

// BenchmarkHostile reads files of the largest size that a submission may have.
func BenchmarkHostile(b *testing.B) {
	for name, text := range hostile(256 << 10) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				Read(map[string][]byte{"a.go": []byte(text)}, nil)
			}
		})
	}
}

// everything has each kind of statement, expression and declaration.
var everything = in(`L: for i := 0; i < a; i++ { switch x := q.(type) { case int: continue L }
		select { case v, ok := <-c: c <- v[1:2:3]; default: }; go func(x ...int) { defer g() }() }
		for k, v = range m { if y := !(a >= 1<<3); y == true { return } else if b { panic("") } else { q.n.Add(-1) } } | type T[K comparable, V any] struct { m map[K]V; a, b chan int; I }; type I interface{ M() }
		func (t *T[K, _]) M() { _ = &T[K, int]{m: nil} }; const (x = iota; y); var u, w = g()`)

func checkRead(t *testing.T, text []byte) {
	files := map[string][]byte{"a.go": text}
	_, units := Starter(files)
	Functions(text)
	for _, token := range slices.Concat(units...) {
		if token.File != "a.go" || token.Offset < 0 || token.Offset > len(text) || (token.Word == "") == (token.Name == 0) {
			t.Fatalf("%+v is no token of %q", token, text)
		}
	}
	first := spell(files)
	assert.Equal(t, first, spell(files), "the result must not depend on the order of a map")
}

func TestScrambledSourceIsRead(t *testing.T) {
	random, words := rand.New(rand.NewPCG(1, 2)), regexp.MustCompile(`\w+ ?|[:=+<-]+|(?s:.)`).FindAllString(everything, -1)
	for range 500 {
		text := slices.Clone(words)
		for range 1 + random.IntN(6) {
			text[random.IntN(len(text))] = []string{"", words[random.IntN(len(words))]}[random.IntN(2)]
		}
		checkRead(t, []byte(strings.Join(text[:len(text)-random.IntN(2)*random.IntN(len(text))], "")))
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range hostile(128) {
		f.Add([]byte(text))
	}
	f.Add([]byte(everything))
	f.Fuzz(checkRead)
}
