// Package rooms is the family of group locks: many threads may share a room, and one room is in use at a time.
package rooms

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/families"
	"lockstep/families/admission"
)

// Rooms are numbered from 0.
type Rooms interface {
	Enter(room int)
	Exit(room int)
}

const (
	enter history.Method = iota
	exit
)

const mostRooms = 100

var (
	room    = checker.Between(0, mostRooms-1)
	scripts = admission.Scripts{
		Deal: deal,
		Give: func(ask history.Op) history.Op { return gen.Call(ask.Thread, exit, ask.Args[0]) },
		Fits: func(rooms int, ask history.Op) bool { return ask.Args[0] < rooms },
	}
)

// Object describes a group lock.
var Object = checker.Object[Rooms]{
	Name: "lock", Size: checker.Between(1, mostRooms).Counting("rooms"), Model: func(int) Rooms { return new(model) },
	Ops:       []checker.Op[Rooms]{enter: checker.Do1("Enter", Rooms.Enter, room), exit: checker.Do1("Exit", Rooms.Exit, room).Releases()},
	Condition: admission.Condition(failure.Exclusion, "two rooms are in use"),
	Overdue:   admission.Overdue("The last thread to leave must open a room that somebody waits for, and wake all whom it counts as inside."),
	Scenarios: scripts.Scenarios(),
}

// Bind grades the solution that newRooms makes.
func Bind[R Rooms](newRooms func(rooms int) R) families.Family {
	return families.Family{
		Target:   Object.Bind(func(rooms int) Rooms { return newRooms(rooms) }),
		Promises: []checker.Promise{groupsShare, noGroupStarves},
	}
}

type model struct {
	checker.Waits
	room, inside int
}

func (m *model) Enter(room int) {
	m.WaitUntil(m.inside == 0 || m.room == room)
	m.room, m.inside = room, m.inside+1
}

func (m *model) Exit(int) { m.inside-- }

func (m *model) Describe() string {
	if m.inside == 0 {
		return "had nobody in any room"
	}
	return fmt.Sprintf("had %d inside room %d", m.inside, m.room)
}

// deal sends a crowd to one room, but for a few.
func deal(r *rand.Rand, shape checker.Shape) admission.Claims {
	rooms := gen.Pick(r, 1, 2, 2, 2, 3, 3, 3, 4)
	among := r.Perm(rooms)
	if gen.OneIn(r, 16) {
		rooms = gen.Pick(r, 9, 33, mostRooms)
		among = []int{rooms - 1, 0, r.IntN(rooms)}
	}
	if shape.Threads > 8 && gen.OneIn(r, 2) {
		among = append(among[:gen.Pick(r, 1, len(among))], slices.Repeat(among[:1], shape.Threads)...)
	}
	next := func() history.Op { return gen.Call(0, enter, gen.Pick(r, among...)) }
	return admission.Claims{Size: rooms, Next: next, All: next()}
}

// entriesFirst keeps everybody inside or waiting, and only then lets one leave.
func entriesFirst(_ *rand.Rand, ready []history.Op) int {
	return max(slices.IndexFunc(ready, func(op history.Op) bool { return op.Method == enter }), 0)
}

var groupsShare = progress.AtRest{
	Name: "groups share", Title: "a group does not share its room", Bound: 20_000,
	Advice: "A thread must not wait for one of its own group to leave, and a room that opens must let in all who waited for it.",
	Next: func(r *rand.Rand, ready []history.Op) int {
		if len(ready) > 8 {
			return entriesFirst(r, ready)
		}
		return r.IntN(len(ready))
	},
	Wronged: func(r progress.Rest, w progress.Waiter) string {
		others := 0
		for _, c := range r.Calls {
			if c.Args[0] != w.Args[0] && c.Method == enter {
				others++
			} else if c.Args[0] != w.Args[0] {
				others--
			}
		}
		if others > 0 || slices.ContainsFunc(r.Waiting, func(other progress.Waiter) bool { return other.Args[0] != w.Args[0] }) {
			return ""
		}
		return "nobody is in another room or wants to be"
	},
}.Promise()

var noGroupStarves = progress.AtRest{
	Name: "no group starves", Title: "a group starves", Kind: failure.Starvation, Bound: 500, Counts: true, Next: entriesFirst,
	Advice: "Once a thread waits, the open room must stop taking newcomers, and every room that is wanted must get its turn.",
	Generate: func(r *rand.Rand, shape checker.Shape) checker.Scenario {
		return scripts.Generate(r, checker.Shape{Threads: min(shape.Threads, 6), Calls: gen.Pick(r, 1, 1, 2), Endless: true})
	},
	Wronged: func(r progress.Rest, w progress.Waiter) string {
		if float64(len(r.Passing(w))) <= r.Bound {
			return ""
		}
		return fmt.Sprintf("more than %.0f calls that began later have entered and it has had every chance to run", r.Bound)
	},
}.Promise()
