//go:build slow

package rewrite

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// The generated statements mix reads of a world with calls that change all of it, so any
// difference in the order of evaluation shows in the result.
const world = `package same

type world struct {
	n     int
	p     *world
	s     []int
	a     [2]int
	m     map[int]int
	boxed any
	f     func(int) int
	c     chan int
	log   []int
}

func newWorld() *world {
	w := &world{m: map[int]int{}, c: make(chan int, 100)}
	w.step(1)
	return w
}

func (w *world) step(v int) int {
	w.log = append(w.log, v)
	k := len(w.log)
	if w.p != nil {
		w.log = append(w.log, w.n, w.p.n, w.s[0], w.s[1], w.a[0], w.a[1], w.m[0], w.m[1])
	}
	w.n, w.p, w.s, w.a = k, &world{n: 3 * k}, []int{5 * k, 7 * k, k}[:2+k%2], [2]int{11 * k, 13 * k}
	w.m[0], w.m[1], w.boxed, w.f = 17*k, 19*k, 23*k, func(v int) int { return v + k }
	return k
}

func (w *world) self() *world      { w.step(0); return w }
func (w *world) filled() chan int  { w.c <- w.step(0); return w.c }
func (w *world) two() (int, int)   { return w.step(0), w.step(1) }
func (w world) sum(a, b int) int   { return w.n + 2*a + 3*b }
func unbox(v any, other int) int   { return v.(int) + 2*other }
`

// In a form, E is an integer, B a condition, P a place and S a simple statement.
var forms = map[rune][]string{
	'P': {"w.n", "w.p.n", "w.s[E&1]", "w.a[E&1]", "w.m[E&1]", "w.self().n", "(*w.p).n", "local"},
	'E': {
		"P", "P", "P", "w.step(E)", "w.step(E)", "(E + 2*E)", "w.f(E)", "len(w.s)", "w.boxed.(int)", "w.p.sum(E, E)",
		"w.sum(w.two())", "[]int{E, E}[E&1]", "(&world{n: E}).n", "w.s[1:][E&0]", "append(w.s[:1:1], E)[1]",
		"min(E, E)", "int(int64(E))", "<-w.filled()", "unbox(E, E)", "map[int]int{0: E}[E&0]",
		"func() int { local++; return E }()",
	},
	'B': {"E < E", "E&1 == 0", "(B && B)", "(B || B)", "!(B)"},
	'S': {"P = E", "P += E", "P++", "P, P = E, E", "P, P = w.two()", "w.step(E)", "w.c <- E", "w.s = append(w.s, E, E)"},
}

var statementForms = []string{
	"S", "S", "S",
	"if S; B { w.step(E) } else if B { S }",
	"for i := 0; i < 2 && B; i, P = i+1, E { S }",
	"switch v := E; E & 1 { case 0: w.step(v); default: S }",
	"switch { case B: S; case B: S }",
	"{ a, b := E, E; w.log = append(w.log, a, b) }",
	"func() { defer w.step(E); S }()",
	"w.step(w.sum(func() (int, int) { return E, E }()))",
	"select { case P = <-w.filled(): case chan int(nil) <- E: }",
}

// generatedCases returns a file of package same.
func generatedCases(seed uint64, count int) string {
	random := rand.New(rand.NewPCG(seed, 0))
	var out strings.Builder
	out.WriteString(world)
	for i := range count {
		statement := expand(random, statementForms[random.IntN(len(statementForms))], 4)
		fmt.Fprintf(&out, "\nfunc (Cases) Generated%d() string {\n\tw, local := newWorld(), 0\n\t%s\n"+
			"\treturn list(%q, w.step(local), w.log)\n}\n", i, statement, statement)
	}
	return out.String()
}

func expand(random *rand.Rand, form string, depth int) string {
	var out strings.Builder
	for _, symbol := range form {
		switch choices := forms[symbol]; {
		case choices == nil:
			out.WriteRune(symbol)
		case depth <= 0 && symbol == 'E':
			out.WriteString([]string{"w.n", "w.step(0)"}[random.IntN(2)])
		case depth <= 0:
			out.WriteString(expand(random, choices[0], 0))
		default:
			out.WriteString(expand(random, choices[random.IntN(len(choices))], depth-1))
		}
	}
	return out.String()
}
