package source

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/internal/exercise"
)

func besideStarter(t *testing.T, solution string) *Program {
	t.Helper()
	own := exercise.Files{"assignments/mine/q/q.go": []byte("package q\ntype Q struct{}\nfunc New(n int) *Q { return nil }\nfunc (*Q) Len() int { return 0 }\nfunc (*Q) Cap() int { return 0 }")}
	p, err := Load(files{"mine/q/q.go": solution, "util/u.go": "package util\nfunc len() {}\nvar X int"}.submission().Given(own), "mine/q")
	require.NoError(t, err)
	return p
}

func TestAStudentsNamesMakeWayForTests(t *testing.T) {
	const solution = `package q
import ("container/list"; u "coursework/util")
const true, taken_ = false, 0
type node[T any] struct{ len int }
type Q struct{ *node[int]; l list.List }
func assert(node bool) bool { return node == true }
func New(int) *Q { q := &Q{node: nil}; _, _ = q.node.len, u.X; return q }
`
	p := besideStarter(t, solution)
	inside := p.Beside([][]byte{[]byte("package q\nimport \"github.com/stretchr/testify/assert\"\nvar list, node, u int")})
	assert.Equal(t, `package q
import (list__ "container/list"; u__ "coursework/util")
const true__, taken_ = false, 0
type node__[T any] struct{ len int }
type Q struct{ *node__[int]; l list__.List }
func assert__(node bool) bool { return node == true__ }
func New(int) *Q { q := &Q{node__: nil}; _, _ = q.node__.len, u__.X; return q }
`, string(inside["mine/q/q.go"]))
	assert.Contains(t, string(inside["util/u.go"]), "func len()")

	outside := p.Beside([][]byte{[]byte("package q_test\nvar list, node int")})
	assert.NotContains(t, string(outside["mine/q/q.go"]), "__")
}

func TestDepartures(t *testing.T) {
	p := besideStarter(t, "package q\ntype Q struct{}\nfunc New(size int) *Q { return nil }\nfunc (Q) Len() int64 { return 0 }")
	assert.Equal(t, []string{"Q.Cap func() int", "Q.Len func() int"}, p.Departures())
}
