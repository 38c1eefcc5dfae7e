package gen

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/sim/atomic"
)

// chunked takes extra steps whenever it has counted a hundred calls.
type chunked struct{ calls, chunks atomic.Int64 }

func (c *chunked) Put() {
	if before := c.calls.Add(1) - 1; before > 0 && before%100 == 0 {
		c.chunks.Add(1)
		c.chunks.Add(1)
	}
}

func TestBrinksAreWhereACallHasMoreToDo(t *testing.T) {
	target := checker.Object[*chunked]{
		Name: "chunks", Ops: []checker.Op[*chunked]{checker.Do("Put", (*chunked).Put)},
		Condition: func(spec *history.Spec) history.Condition { return history.Linearizable(spec) },
	}.Bind(func(int) *chunked { return new(chunked) })
	brinks, r, drawn := BrinksOf(target, 0, Call(0, 0)), checker.NewRand(1, "test"), map[int]int{}
	assert.Equal(t, []int{100, 200, 300}, brinks.observed())
	for range 1000 {
		drawn[brinks.Draw(r, 100)]++
	}
	assert.Greater(t, drawn[100], 4*drawn[300], "a far brink is drawn less often")
	assert.Positive(t, drawn[300])
	assert.Positive(t, drawn[64], "a guess")
}
