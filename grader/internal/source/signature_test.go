package source

import (
	"io/fs"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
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

func TestSignatures(t *testing.T) {
	tools := openTools(t)
	for name, tc := range map[string]struct {
		edits        []string
		where, words string
	}{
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
	} {
		t.Run(name, func(t *testing.T) {
			text := strings.NewReplacer(tc.edits...).Replace(queueShape)
			p, err := Parse(files{queueFile: text}.submission(), "queues/lockfree")
			require.NoError(t, err)
			if err = p.CheckPackageName(); err == nil {
				bundle, bundleErr := p.Bundle(t.Context(), tools)
				require.NoError(t, bundleErr)
				require.NoError(t, TypeCheck(bundle.Standard, p))
				err = p.CheckSignatures()
			}
			if tc.where != "" {
				assertFault(t, err, "build "+queueFile+tc.where, tc.words)
				return
			}
			require.NoError(t, err)
			assert.Equal(t, 1, p.TypeParameters())
		})
	}
}

func TestUntouched(t *testing.T) {
	names, err := fs.Glob(Starters().Files, "queues/lockfree/*.go")
	require.NoError(t, err)
	starter, err := fs.ReadFile(Starters().Files, names[0])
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
