package kit

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	plain "lockstep/assignments/kit"
	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/checker/sim/internal/simtest"
)

func TestAStackGivesItsNewestItem(t *testing.T) {
	for _, s := range []interface {
		Push(int)
		Pop() (int, bool)
	}{new(plain.Stack[int]), new(Stack[int])} {
		pop := func() []any { item, ok := s.Pop(); return []any{item, ok} }
		s.Push(1)
		s.Push(2)
		assert.Equal(t, []any{2, true}, pop())
		s.Push(3)
		assert.Equal(t, [][]any{{3, true}, {1, true}, {0, false}}, [][]any{pop(), pop(), pop()})
	}
}

func TestAStackHasTwoPoppers(t *testing.T) {
	for threads, want := range map[int]sched.Outcome{2: sched.Finished, 3: sched.Faulted} {
		simtest.Explore(sched.Options{Races: true}, func(r *sched.Run) {
			stack := new(Stack[*int])
			use := func() {
				stack.Push(sched.Write(new(int)))
				item, _ := stack.Pop()
				sched.Read(item)
			}
			simtest.Together(r, []func(){use, use, use}[:threads]...)
		}, func(r *sched.Run, outcome sched.Outcome) {
			if require.Equal(t, want, outcome); want == sched.Faulted {
				require.Equal(t, failure.Rule, r.Fault().Kind)
			}
		})
	}
}
