package workload

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker"
	"lockstep/checker/history"
)

const (
	put history.Method = iota
	take
	look
)

// play lets three threads take turns on one goroutine.
func play(w Workload, object checker.Instance) error {
	run := w.Begin(object, 3, rand.New(rand.NewPCG(1, 2)))
	for range 500 {
		for _, round := range run.Rounds {
			round(Core{Call: object, Work: func(int) {}})
		}
	}
	return run.Audit(object)
}

// spoil changes what some calls of take return, counted from 1.
func spoil(object checker.Instance, changes map[int]func(*history.Result)) checker.Instance {
	calls := 0
	return func(op history.Op) history.Result {
		result := object(op)
		if op.Method == take {
			if calls++; changes[calls] != nil {
				changes[calls](&result)
			}
		}
		return result
	}
}

type changes = map[int]func(*history.Result)

func plus(n int) func(*history.Result) { return func(r *history.Result) { r.Value += n } }

func TestTicketsMustBeDistinct(t *testing.T) {
	counter := func() checker.Instance {
		next := -1
		return func(history.Op) history.Result { next++; return history.Result{Value: next} }
	}
	assert.NoError(t, play(Tickets(take), counter()))
	assert.ErrorContains(t, play(Tickets(take), spoil(counter(), changes{5: plus(1), 7: plus(-1)})),
		"each number from 0 to 1499 once", "two errors must not cancel out")
}

func TestItemsMustBeNeitherLostNorDoubled(t *testing.T) {
	queue := func() checker.Instance {
		items := make(chan int, 100)
		return func(op history.Op) history.Result {
			if op.Method == put {
				items <- op.Args[0]
				return history.Result{}
			}
			return history.Result{Value: <-items, OK: true}
		}
	}
	pairs := Pairs{Put: put, Take: take, Held: 10}.Workload()
	assert.NoError(t, play(pairs, queue()))
	assert.ErrorContains(t, play(pairs, spoil(queue(), changes{9: plus(3)})), "some were lost and others doubled")
	empty := func(r *history.Result) { *r = history.Result{} }
	assert.ErrorContains(t, play(pairs, spoil(queue(), changes{9: empty})), "found only 1509")
}

func TestKeysMustBeConserved(t *testing.T) {
	calls := map[history.Method]int{}
	set := func() checker.Instance {
		var present [64]bool
		return func(op history.Op) history.Result {
			calls[op.Method]++
			was := present[op.Args[0]]
			if op.Method != look {
				present[op.Args[0]] = op.Method == put
			}
			return history.Result{OK: was != (op.Method == put)}
		}
	}
	mix := Mix{Add: put, Remove: take, Contains: look, Adds: 9, Removes: 1, Keys: 64}.Workload()
	assert.NoError(t, play(mix, set()))
	assert.InDelta(t, 57+135, calls[put], 30, "filling, and 9% of 1500")
	assert.InDelta(t, 15, calls[take], 10)

	flip := func(r *history.Result) { r.OK = !r.OK }
	assert.ErrorContains(t, play(mix, spoil(set(), changes{2: flip})), "successful adds of key")
}

func TestSectionsMustNotOverlap(t *testing.T) {
	noLock := func(history.Op) history.Result { return history.Result{} }
	sections := Sections{Lock: put, Unlock: take, Inside: 1}.Workload()
	assert.NoError(t, play(sections, noLock))

	run := sections.Begin(noLock, 2, rand.New(rand.NewPCG(1, 2)))
	intrude := func(int) { run.Rounds[1](Core{Call: noLock, Work: func(int) {}}) }
	run.Rounds[0](Core{Call: noLock, Work: intrude})
	assert.ErrorContains(t, run.Audit(noLock), "overlapped")
}

func TestWithinFixesTheSize(t *testing.T) {
	pair, open := Tickets(take).Within(2), Tickets(take).Within(0)
	assert.Equal(t, []int{2, 1}, []int{pair.SizeFor(1), open.SizeFor(1)})
	assert.False(t, pair.Supports(4))
	assert.True(t, open.Supports(4))
}
