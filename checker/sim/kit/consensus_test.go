package kit

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/checker/sim/internal/simtest"
)

// hierarchy is the part of [objects] that the consensus exercises build on.
type hierarchy struct {
	consensus interface{ Decide(int) int }
	queue     interface {
		Enqueue(int)
		Dequeue() (int, bool)
	}
	assign interface {
		Assign(v0, v1, i0, i1 int)
		Read(int) int
	}
}

func (h hierarchy) conform(t *testing.T, together func(...func())) {
	var decided, dequeued, shared, own [2]int
	h.queue.Enqueue(7)
	h.queue.Enqueue(8)
	thread := func(id int) func() {
		return func() {
			decided[id] = h.consensus.Decide(id)
			dequeued[id], _ = h.queue.Dequeue()
			h.assign.Assign(10+id, 20+id, 2*id, 1)
			shared[id], own[id] = h.assign.Read(1), h.assign.Read(2*id)
		}
	}
	together(thread(0), thread(1))
	assert.Contains(t, [][2]int{{0, 0}, {1, 1}}, decided, "the zero value is a proposal too")
	assert.Equal(t, decided[0], h.consensus.Decide(5))
	assert.ElementsMatch(t, [2]int{7, 8}, dequeued)
	assert.Subset(t, []int{20, 21}, shared)
	assert.Equal(t, [2]int{10, 11}, own)

	_, ok := h.queue.Dequeue()
	assert.False(t, ok)
	h.queue.Enqueue(1)
	h.queue.Enqueue(2)
	oldest, ok := h.queue.Dequeue()
	assert.True(t, ok)
	assert.Equal(t, 1, oldest)
	h.assign.Assign(3, 4, 0, 0)
	assert.Equal(t, 4, h.assign.Read(0))
	assert.Panics(t, func() { h.assign.Read(3) })
}

func TestAQueueHasTwoDequeuers(t *testing.T) {
	simtest.Explore(sched.Options{}, func(r *sched.Run) {
		queue := new(Queue[int])
		dequeue := func() { queue.Dequeue() }
		simtest.Together(r, dequeue, dequeue, dequeue)
	}, func(r *sched.Run, _ sched.Outcome) {
		require.Equal(t, failure.Rule, r.Fault().Kind)
		require.Contains(t, r.Fault().Message, "two dequeuers")
	})
}

func TestTheHierarchyPublishesPlainMemory(t *testing.T) {
	simtest.Explore(sched.Options{Races: true}, func(r *sched.Run) {
		consensus, queue, assign := new(Consensus[*int]), new(Queue[*int]), new(Assign23[*int])
		written := func() *int { return sched.Write(new(int)) }
		thread := func(field int) func() {
			return func() {
				assign.Assign(written(), nil, field, 1)
				sched.Read(assign.Read(2 - field))
				queue.Enqueue(written())
				item, _ := queue.Dequeue()
				sched.Read(item)
				sched.Read(consensus.Decide(written()))
			}
		}
		simtest.Together(r, thread(0), thread(2))
	}, func(r *sched.Run, outcome sched.Outcome) { require.Equal(t, sched.Finished, outcome, r.Fault()) })
}
