package history_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

func TestOneCallMayOverlapHundreds(t *testing.T) {
	h := history.History{Calls: inTurn(longRun(400)[:799]...)}
	h.Calls = append(h.Calls, by(1, spec.Dequeue).item(399).at(0, 2000))
	h.Calls[799].Hint = 1 // as wrong as can be
	assert.Equal(t, history.Holds, history.Linearizable(spec.Queue).Judge(h))

	h.Calls[799].Result.Value = 200
	assert.Equal(t, history.Violated, history.Linearizable(spec.Queue).Judge(h))
}

func TestAHopelessSearchIsUndecided(t *testing.T) {
	var h history.History
	for i := range 30 {
		h.Calls = append(h.Calls, by(i, spec.Push, i).at(i, 100+i))
	}
	h.Calls = append(h.Calls, by(0, spec.Pop).at(200, 201))
	searched := *spec.Stack
	searched.Solve = nil
	assert.Equal(t, history.Undecided, history.Linearizable(&searched).Judge(h))
	assert.Equal(t, history.Violated, history.Linearizable(spec.Stack).Judge(h))
}

// likely returns small legal histories as the scheduler makes them: in the order of their starts,
// and with the hint of about one call in ten at its end.
func likely(s *history.Spec) []history.History {
	r := rand.New(rand.NewPCG(1, 2))
	histories := make([]history.History, 256)
	for i := range histories {
		histories[i] = simulate(r, s, 3, 14)
		for j := range histories[i].Calls {
			c := &histories[i].Calls[j]
			if r.IntN(10) == 0 {
				c.Hint = c.End
			}
		}
	}
	return histories
}

func TestJudgingASmallLegalHistoryAllocatesNothing(t *testing.T) {
	for _, s := range []*history.Spec{spec.Counter, spec.Queue, spec.Set} {
		condition, histories := history.Linearizable(s), likely(s)
		assert.Zero(t, testing.AllocsPerRun(5, func() {
			for _, h := range histories {
				condition.Judge(h)
			}
		}), s.Name)
	}
}

func BenchmarkJudge(b *testing.B) {
	for _, s := range []*history.Spec{spec.Queue, spec.Set} {
		histories := likely(s)
		judge := func(condition history.Condition) func(*testing.B) {
			return func(b *testing.B) {
				b.ReportAllocs()
				for i := 0; b.Loop(); i++ {
					if condition.Judge(histories[i%len(histories)]) != history.Holds {
						b.Fatal("a legal history was refused")
					}
				}
			}
		}
		b.Run(s.Name+"/hints", judge(history.Linearizable(s)))
		b.Run(s.Name+"/porcupine", judge(history.ByPorcupine(history.Linearizable(s))))
	}
}
