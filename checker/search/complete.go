package search

import (
	"math/bits"
	"slices"

	"lockstep/checker/sched"
)

// Complete covers every schedule of one scenario, and finishes just one run for each happens-before graph.
//
// It remembers each state by a hash of its graph, as Musuvathi and Qadeer's CHESS does, and ends a run
// that comes to a known one. From a new state it tries one thread. It tries the others only once that
// thread's step has raced with a later one, as in Flanagan and Godefroid's dynamic partial-order
// reduction. Races are remembered by the step's name and not by the run, so those that an ended run
// would have shown are known from the run that it has joined.
//
// It is the picker of its runs, since a [Director] would act on guesses about spinning.
type Complete struct {
	Graph sched.Graph

	forks   []branching
	seen    map[uint64]struct{}
	takers  map[uint64]int32 // by a step's name: the latest fork that has tried only that step, or racy
	untried []way            // in the order of their discovery, so that few switches come first

	path     []way // that the run has yet to follow, from last to first
	latest   way
	turns    []Turn
	repeated bool
	chose    bool
	obstacle string
}

// branching is a state in which several threads can go on, or one draws.
type branching struct {
	from    way   // the last choice on the way to it
	others  uint8 // a bit for each choice but the first
	sibling int32 // the fork before it among the takers of its step, or none
}

// way is a choice at a fork.
type way struct {
	fork   int32
	choice uint8 // a thread, or the outcome of a draw
}

const (
	none = -1
	racy = -2

	// These bound the memory of a search, to some 300 MB, and the length of a run.
	mostStates  = 1 << 22
	mostMoves   = 2_000
	mostRepeats = 64
)

// What keeps a search from being complete, beside the obstacles of a [sched.Graph].
const (
	TooMany  = "too many schedules"
	TooLong  = "long runs"
	Spinning = "a loop that may wait for ever"
)

// Begin prepares the next run of r. It returns false once all are made, or there is an obstacle.
func (c *Complete) Begin(r *sched.Run) bool {
	c.Graph.Follow(r)
	c.Graph.Raced, c.latest, c.turns, c.repeated, c.chose = nil, way{fork: none}, c.turns[:0], false, false
	if c.seen == nil {
		c.seen, c.takers, c.Graph.Raced, c.Graph.Choose = map[uint64]struct{}{}, map[uint64]int32{}, c.raced, c.choose
		return true
	}
	if c.obstacle != "" || len(c.untried) == 0 {
		return false
	}
	for w := c.untried[0]; w.fork != none; w = c.forks[w.fork].from {
		c.path = append(c.path, w)
	}
	c.untried = c.untried[1:]
	return true
}

// Options are those that a run needs.
func (c *Complete) Options() sched.Options {
	return sched.Options{Picker: c, Observer: &c.Graph, Unwatched: true, Races: true}
}

// End must follow each run. It reports whether the run is one to judge: it has ended by itself, or all
// its threads rest for ever.
func (c *Complete) End() bool {
	if c.Graph.End(); c.obstacle == "" {
		c.obstacle = c.Graph.Obstacle()
	}
	if c.obstacle == "" && len(c.path) > 0 {
		c.obstacle = "runs that do not repeat"
	}
	return !c.repeated && c.obstacle == ""
}

// Obstacle says why the search has not covered all schedules, once Begin has returned false. It is empty if it has.
func (c *Complete) Obstacle() string { return c.obstacle }

// Pick implements [sched.Picker].
func (c *Complete) Pick(r *sched.Run) sched.ThreadID {
	c.Graph.Settle()
	if c.obstacle = c.hindrance(r); c.obstacle != "" {
		return sched.Stop
	}
	if !c.Graph.Following() {
		return 0
	}
	var able uint8
	for _, id := range r.Enabled() {
		if !c.Graph.Rests(id) {
			able |= 1 << id
		}
	}
	if able == 0 {
		return sched.Stop
	}
	id := sched.ThreadID(bits.TrailingZeros8(able))
	if able>>r.Last()&1 != 0 {
		id = r.Last()
	}
	others := able &^ (1 << id)
	switch last := len(c.path) - 1; {
	case last < 0 && c.hasSeen():
		c.repeated = true
		return sched.Stop
	case others == 0:
	case last < 0:
		c.fork(id, others)
	default:
		if id = sched.ThreadID(c.path[last].choice); able>>id&1 == 0 {
			return sched.Stop
		}
		c.follow()
	}
	c.record(r.Thread(id))
	return id
}

// follow takes the next way of the path. What comes after the last is new.
func (c *Complete) follow() {
	last := len(c.path) - 1
	if c.latest, c.path = c.path[last], c.path[:last]; last == 0 {
		c.Graph.Raced = c.raced
	}
}

func (c *Complete) choose(n uint64) uint64 {
	if c.chose = true; len(c.path) > 0 {
		c.follow()
		return uint64(c.latest.choice) % n
	}
	at := int32(len(c.forks))
	c.forks, c.latest = append(c.forks, branching{c.latest, 1<<n - 2, none}), way{at, 0}
	c.open(at)
	return 0
}

// Chose reports whether the latest run was given the outcome of a draw, which its turns do not show.
func (c *Complete) Chose() bool { return c.chose }

func (c *Complete) hindrance(r *sched.Run) string {
	switch obstacle := c.Graph.Obstacle(); {
	case obstacle != "":
		return obstacle
	case len(c.seen)+len(c.forks) > mostStates:
		return TooMany
	case c.Graph.Following() && r.Thread(r.Last()).Repeats() > mostRepeats:
		return Spinning
	case c.Graph.Len() > mostMoves || r.QuietWork() > 10*mostMoves:
		return TooLong
	}
	return ""
}

func (c *Complete) hasSeen() bool {
	before := len(c.seen)
	c.seen[c.Graph.State()] = struct{}{}
	return len(c.seen) == before
}

func (c *Complete) fork(id sched.ThreadID, others uint8) {
	at, name := int32(len(c.forks)), c.Graph.Name(id)
	sibling, taken := c.takers[name]
	if !taken {
		sibling = none
	}
	c.forks, c.latest = append(c.forks, branching{c.latest, others, sibling}), way{at, uint8(id)}
	if sibling == racy {
		c.open(at)
	} else {
		c.takers[name] = at
	}
}

func (c *Complete) raced(name uint64) {
	at, taken := c.takers[name]
	if at == racy {
		return
	}
	for ; taken && at != none; at = c.forks[at].sibling {
		c.open(at)
	}
	c.takers[name] = racy
}

func (c *Complete) open(at int32) {
	for left := c.forks[at].others; left != 0; left &= left - 1 {
		c.untried = append(c.untried, way{at, uint8(bits.TrailingZeros8(left))})
	}
}

// Turns are those of the latest run.
func (c *Complete) Turns() []Turn { return slices.Clone(c.turns) }

// record notes that t takes its next step. If that ends its call, the turn is over all the same.
func (c *Complete) record(t *sched.Thread) {
	until := t.Position()
	until.Step++
	if last := len(c.turns) - 1; last >= 0 && c.turns[last].Thread == t.ID {
		c.turns[last].Until = until
	} else {
		c.turns = append(c.turns, Turn{t.ID, until})
	}
}
