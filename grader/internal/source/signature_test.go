package source

import (
	"io/fs"
	"path"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/internal/exercise"
)

const (
	queueFile = "queues/lockfree/q.go"
	// A queue in shape only.
	queueShape = `package lockfree
type Q[E any] struct{}
func New[E any]() *Q[E] { return nil }
func (*Q[X]) Enqueue(x X) {}
func (*Q[X]) Dequeue() (x X, found bool) { return }
`
)

// signatureCase is a few edits of a right shape, and the fault that they must cause, if any.
type signatureCase struct {
	edits        []string
	where, words string
}

func TestSignatures(t *testing.T) {
	testSignatures(t, nil, queueFile, queueShape, 1, map[string]signatureCase{
		"names are free":       {},
		"a value will do":      {edits: []string{"*Q[E] { return nil }", "Q[E] { return Q[E]{} }", "(*Q", "(Q"}},
		"so will an interface": {edits: []string{"*Q[E] {", "interface{ Enqueue(E); Dequeue() (E, bool) } {"}},
		"or embedding":         {edits: []string{"*Q[E] { return nil }", "(s struct{ *Q[E] }) { return }"}},
		"the package name":     {[]string{"lockfree", "main"}, ":1", `write "package lockfree"`},
		"no New":               {[]string{"New", "NewQueue"}, ":1", "func New[T any]() *Queue[T]"},
		"New is a variable":    {[]string{"func New[E any]() *Q[E] { return nil }", "var New func()"}, ":1", "no function New"},
		"New is not generic":   {[]string{"New[E any]() *Q[E]", "New() *Q[int]"}, ":3", "wanted: func New[T any]() *Queue[T]\n  found:  func New() *Q[int]"},
		"a narrow constraint":  {[]string{"E any", "E comparable"}, ":3", "found:  func New[E comparable]()"},
		"an argument":          {[]string{"]() *Q", "](n ...int) *Q"}, ":3", "found:  func New[E any](n ...int)"},
		"two results":          {[]string{"*Q[E] { return nil }", "(q *Q[E], err error) { return }"}, ":3", "wrong signature"},
		"a method's result":    {[]string{"found bool", "err error"}, ":5", "wanted: Dequeue() (v T, ok bool)\n  found:  Dequeue() (x T, err error)"},
		"no such method":       {[]string{"Enqueue", "Push"}, ":3", "no method Enqueue.\n  wanted: Enqueue(v T)"},
		"pointer methods":      {[]string{"*Q[E] { return nil }", "Q[E] { return Q[E]{} }"}, ":3", "Return a pointer"},
	})
}

func TestSignaturesOfATypeThatAMethodReturns(t *testing.T) {
	const memoryShape = `package stm
type M struct{}
type txn struct{}
func New(int) M { return M{} }
func (M) Begin() *txn { return nil }
func (*txn) Read(int) (v int, ok bool) { return }
func (*txn) Write(int, int) bool { return true }
func (*txn) Commit() (done bool) { return }
func (*txn) Abort() {}
`
	testSignatures(t, nil, "multiword/stm/m.go", memoryShape, 0, map[string]signatureCase{
		"its name is free":  {},
		"no such method":    {[]string{"Abort", "Rollback"}, ":5", "Begin returns *txn, which has no method Abort"},
		"a method's result": {[]string{"done bool", "err error"}, ":8", "wanted: Commit() (ok bool)"},
		"pointer methods":   {[]string{"*txn { return nil }", "txn { return txn{} }"}, ":5", "Begin returns a txn"},
		"an argument":       {[]string{"Begin()", "Begin(id int)"}, ":5", "wanted: Begin() *Tx"},
	})
}

func TestSignaturesThatNameTheStartersOwnTypes(t *testing.T) {
	const starter = `package bag
import "iter"
type Bag struct{ n int }
type View struct{ n int }
type Ticket int
type Config struct{ Size int }
func New(c Config) *Bag { return nil }
func (*Bag) Clone() *Bag { return nil }
func (*Bag) Merge(other *Bag) {}
func (*Bag) Take() Ticket { return 0 }
func (*Bag) Tickets() iter.Seq[Ticket] { return nil }
func (*Bag) View() (v View, ok bool) { return }
func (View) With(int) View { return View{} }
`
	own := exercise.Files{"assignments/mine/bag/bag.go": []byte(starter)}
	testSignatures(t, own, "mine/bag/bag.go", starter, 0, map[string]signatureCase{
		"the starter itself":    {},
		"names are free":        {edits: []string{"Bag", "B", "Tickets", "Tickets", "Ticket", "T", "Config", "C"}},
		"so are hidden fields":  {edits: []string{"n int", "m []string"}},
		"a value's method":      {[]string{"With", "Plus"}, ":12", "View returns View, which has no method With"},
		"what a number is":      {[]string{"Ticket int", "Ticket int8"}, ":10", "wanted: Take() Ticket, where Ticket is int\n"},
		"what a record holds":   {[]string{"Size", "Length"}, ":7", "where Config is struct{Size int}"},
		"one type, one meaning": {[]string{"other *Bag", "other View"}, ":9", "wanted: Merge(other *Bag)\n  found:  Merge(other View)"},
		"under another name":    {[]string{"Take() Ticket", "Take() int"}, ":11", "where Ticket stands for your int"},
	})
}

func testSignatures(t *testing.T, own exercise.Files, file, shape string, typeParameters int, cases map[string]signatureCase) {
	for name, tc := range cases {
		t.Run(name, func(t *testing.T) {
			text := strings.NewReplacer(tc.edits...).Replace(shape)
			p, err := Parse(files{file: text}.submission().Given(own), path.Dir(file))
			require.NoError(t, err)
			if err = p.CheckPackageName(); err == nil {
				require.NoError(t, TypeCheck(p))
				err = p.CheckSignatures()
			}
			if tc.where != "" {
				assertFault(t, err, "build "+file+tc.where, tc.words)
				return
			}
			require.NoError(t, err)
			assert.Equal(t, typeParameters, p.TypeParameters())
		})
	}
}

func TestUntouched(t *testing.T) {
	names, err := fs.Glob(Starters(nil).Files, "queues/lockfree/*.go")
	require.NoError(t, err)
	starter, err := fs.ReadFile(Starters(nil).Files, names[0])
	require.NoError(t, err)
	for name, tc := range map[string]struct {
		old, edited string
		want        bool
	}{
		"other line ends": {"\n", "\r\n\r\n", true},
		"other comments":  {"// ", "// mine: ", true},
		"other layout":    {"(v T)", "(\nv T,\n)", true},
		"a field":         {"struct {", "struct { n int", false},
		"a statement":     {"panic(", "println(); panic(", false},
	} {
		t.Run(name, func(t *testing.T) {
			require.Contains(t, string(starter), tc.old)
			p, err := Parse(files{queueFile: strings.ReplaceAll(string(starter), tc.old, tc.edited)}.submission(), "queues/lockfree")
			require.NoError(t, err)
			assert.Equal(t, tc.want, p.Untouched())
		})
	}
}
