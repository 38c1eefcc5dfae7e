package sched

import (
	"runtime"
	"slices"
	"strings"
)

// Obstacle names what the run has used that the graph does not follow, or is empty. With one, runs
// that have the same graph may differ, and so may runs of the same schedule.
func (g *Graph) Obstacle() string {
	switch r := g.run; {
	case g.obstacle != "":
		return g.obstacle
	case r.now > 0:
		return timeObstacle
	case r.Drew():
		return "random draws"
	case r.asked.Processors != 0:
		return "the number of processors"
	}
	return ""
}

const timeObstacle = "clocks and timers"

// known lists the packages, types and functions whose steps a [Graph] follows. Anything new is an
// obstacle until it is listed here, for which each of its steps must:
//
//   - use no state but that of its word, or of words without a size if its own has none;
//   - be a Store or an Unlock, report a change or block, whenever it alters what a step can see;
//   - make no choice but by [Draw] or [Noise].
var known = []string{
	"atomic", "context", "sim.Select", "sim.TrySelect", "sim.Sender", "sim.Receiver", "sim.end",
	"sync.Cond", "sync.Map", "sync.Mutex", "sync.Once", "sync.OnceFunc", "sync.OnceValue", "sync.OnceValues",
	"sync.RWMutex", "sync.readLocker", "sync.WaitGroup",
	"kit.Assign23", "kit.Cell", "kit.Consensus", "kit.LLSC", "kit.Marked", "kit.Parker", "kit.Queue", "kit.Stack", "kit.Stamped",
	"kit.AtomicMRSW", "kit.AtomicSRSW", "kit.RegularBoolMRSW", "kit.RegularSRSW", "kit.SafeBoolMRSW", "kit.SafeSRSW",
	"sched.Run", "sched.Tick", "sched.Yield",
}

// stack is deep enough to get from a hook to the caller of any stand-in.
type stack [14]uintptr

var standIns = map[stack]string{}

// strangeStandIn names the stand-in that the running thread is in, unless that is known.
func strangeStandIn() string {
	name := standIn()
	switch pkg, _, _ := strings.Cut(name, "."); {
	case slices.Contains(known, name), slices.Contains(known, pkg):
		return ""
	case pkg == "time":
		return timeObstacle
	case name == "sched.Milestone", name == "sched.Step":
		return "steps of the test's own"
	}
	return name
}

// standIn gives the function or the type by which other code has come into the scheduler, as in "sync.Mutex".
func standIn() string {
	var pcs stack
	depth := runtime.Callers(3, pcs[:])
	name, seen := standIns[pcs]
	if !seen {
		name = outermost(runtime.CallersFrames(slices.Clone(pcs[:depth])))
		standIns[pcs] = name
	}
	return name
}

func outermost(frames *runtime.Frames) string {
	const ours = "lockstep/checker/"
	name := "an unknown stand-in"
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		function := strings.NewReplacer("[...]", "", "(*", "", ")", "").Replace(frame.Function)
		if !strings.HasPrefix(function, ours+"sched.") && !strings.HasPrefix(function, ours+"sim.") && !strings.HasPrefix(function, ours+"sim/") ||
			function == ours+"sched.Thread.runBody" {
			return name
		}
		parts := strings.Split(function[strings.LastIndex(function, "/")+1:], ".")
		name = parts[0] + "." + parts[1]
	}
	return "an unknown stand-in"
}

// blameChance names a safe register or the like as the obstacle, if its step is what draws.
func (g *Graph) blameChance() {
	if name := standIn(); strings.HasPrefix(name, "kit.") {
		g.obstacle = "the choices of " + name
	}
}
