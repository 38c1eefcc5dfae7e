// Package arraydeque is the family of bounded deques that any thread may use at either end.
package arraydeque

import (
	"fmt"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/families"
	"lockstep/hardware/cost"
	"lockstep/hardware/workload"
)

// Deque is graded with items of type int. Its capacity is even, and 2 or more.
type Deque interface {
	PushLeft(item int) bool
	PushRight(item int) bool
	PopLeft() (item int, ok bool)
	PopRight() (item int, ok bool)
}

const (
	pushLeft history.Method = iota
	pushRight
	popLeft
	popRight
)

const left, right = 0, 1

// Object describes a bounded deque.
var Object = checker.Object[Deque]{
	Name: "deque", Size: checker.AtLeast(2), Model: func(n int) Deque { return &model{left: n / 2, right: n / 2} },
	Ops: []checker.Op[Deque]{
		pushLeft:  checker.Ask1("PushLeft", Deque.PushLeft, checker.Item).ReadsIfFalse(),
		pushRight: checker.Ask1("PushRight", Deque.PushRight, checker.Item).ReadsIfFalse(),
		popLeft:   checker.Try("PopLeft", Deque.PopLeft).ReadsIfFalse(),
		popRight:  checker.Try("PopRight", Deque.PopRight).ReadsIfFalse(),
	},
	Scenarios: checker.Scenarios{Generate: generate, Sequential: sequential, Valid: func(s checker.Scenario) bool { return s.Size%2 == 0 }},
	Searches:  []checker.Search{gen.Seesaw(seesaw), gen.Churn(churning)},
}

// Bind grades the solution that newDeque makes.
func Bind[D Deque](newDeque func(capacity int) D) families.Family {
	// One end serves as a stack, since a queue would drift into the end of the array.
	const held = 4
	oneEnd := workload.Pairs{Name: "one-end", Put: pushRight, Take: popRight, Held: held}.Workload()
	oneEnd.Size = func(threads int) int { return 2 * (held + threads) }
	return families.Family{
		Target:   Object.Bind(func(n int) Deque { return newDeque(n) }),
		Promises: []checker.Promise{progress.Parallel(pairs()), cost.Local(pairs())}, Workloads: []workload.Workload{oneEnd},
	}
}

// model lets a push fail once its own end has no room, and makes it fail once the two together have
// none. An end's room is negative where a circular array has borrowed from the other.
type model struct {
	checker.Chooses
	left, right int // room
	items       []int
}

func (m *model) PushLeft(item int) bool  { return m.push(&m.left, 0, item) }
func (m *model) PushRight(item int) bool { return m.push(&m.right, len(m.items), item) }
func (m *model) PopLeft() (int, bool)    { return m.pop(&m.left, 0) }
func (m *model) PopRight() (int, bool)   { return m.pop(&m.right, len(m.items)-1) }

func (m *model) push(room *int, at, item int) bool {
	if m.left+m.right == 0 || *room <= 0 && m.Choose(2) == 1 {
		return false
	}
	*room, m.items = *room-1, slices.Insert(m.items, at, item)
	return true
}

func (m *model) pop(room *int, at int) (item int, ok bool) {
	if ok = len(m.items) > 0; ok {
		item = m.items[at]
		*room, m.items = *room+1, slices.Delete(m.items, at, at+1)
	}
	return item, ok
}

func (m *model) Describe() string {
	room := func(own int) int { return min(max(own, 0), m.left+m.right) }
	return fmt.Sprintf("%s (room: %d left, %d right)", history.Held(m.items, "[", "]"), room(m.left), room(m.right))
}
