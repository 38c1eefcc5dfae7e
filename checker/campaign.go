package checker

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker/search"
	"lockstep/internal/exercise"
	"lockstep/internal/job"
)

// campaign is one strategy with the scenarios that suit it and its share of the budget.
type campaign struct {
	name   string
	share  int
	shapes []Shape // drawn from at random
	runs   int     // of each scenario
	hold   int     // see [search.Director]; 0 means the default
	// strategy is nil for the exhaustive search, which needs one for each bound.
	strategy func(*rand.Rand) search.Strategy
}

var (
	tiny  = []Shape{{Threads: 2, Calls: 1}, {Threads: 2, Calls: 1}, {Threads: 2, Calls: 2}, {Threads: 3, Calls: 1}}
	small = []Shape{
		{Threads: 2, Calls: 2}, {Threads: 2, Calls: 3}, {Threads: 2, Calls: 5},
		{Threads: 3, Calls: 1}, {Threads: 3, Calls: 2}, {Threads: 3, Calls: 2}, {Threads: 3, Calls: 3},
		{Threads: 4, Calls: 1}, {Threads: 4, Calls: 2},
	}
	// Three threads are the fewest that let one arrive late at a race of the others.
	trios = []Shape{{Threads: 3, Calls: 1}, {Threads: 3, Calls: 1}, {Threads: 3, Calls: 2}}
	// Wrap-around, growth and counters that overflow a small field take many calls or threads.
	large = []Shape{{Threads: 2, Calls: 12}, {Threads: 3, Calls: 8}, {Threads: 2, Calls: 40}, {Threads: 5, Calls: 2}, {Threads: 6, Calls: 1}}
	// Two calls can both lose a race only to a third, and a fourth can come between them.
	meetings = []Shape{{Threads: 3, Calls: 1}, {Threads: 3, Calls: 2}, {Threads: 4, Calls: 1}, {Threads: 4, Calls: 2}, {Threads: 5, Calls: 1}}
	staged   = []Shape{{Threads: 2, Calls: 2, Staged: true}, {Threads: 2, Calls: 3, Staged: true}, {Threads: 3, Calls: 2, Staged: true}}
	// A node comes back only after several whole calls.
	churning = []Shape{{Threads: 2, Calls: 6, Churning: true}, {Threads: 2, Calls: 9, Churning: true}}
)

func walk(r *rand.Rand) search.Strategy    { return &search.Walk{Rand: r} }
func pct(r *rand.Rand) search.Strategy     { return &search.PCT{Rand: r} }
func pos(r *rand.Rand) search.Strategy     { return &search.POS{Rand: r} }
func ambush(r *rand.Rand) search.Strategy  { return &search.Ambush{Rand: r} }
func lurk(r *rand.Rand) search.Strategy    { return &search.Lurk{Rand: r} }
func halfway(r *rand.Rand) search.Strategy { return &search.Halfway{Rand: r} }
func nap(r *rand.Rand) search.Strategy     { return &search.Nap{Rand: r} }

func collide(r *rand.Rand) search.Strategy { return &search.Collide{Rand: r} }

func interrupt(r *rand.Rand) search.Strategy { return &search.Interrupt{Rand: r} }

func crowd(share, runs int, shape Shape) campaign {
	return campaign{
		name: "crowd", share: share, runs: runs, shapes: []Shape{shape},
		strategy: func(r *rand.Rand) search.Strategy { return &search.Crowd{Rand: r} },
	}
}

func loser(share, calls int) campaign {
	return campaign{
		name: "loser", share: share, runs: 2,
		shapes:   []Shape{{Threads: 2, Calls: calls, Contended: true}, {Threads: 3, Calls: calls / 2, Contended: true}},
		strategy: func(r *rand.Rand) search.Strategy { return &search.Loser{Rand: r} },
	}
}

func lap(share, calls int) campaign {
	c := stall(share, 1_000)
	c.name, c.shapes = "lap", []Shape{{Threads: 2, Calls: calls, Lapping: true}}
	return c
}

func stall(share, steps int) campaign {
	return campaign{
		name: "stall", share: share, runs: 4, hold: steps + defaultHold,
		shapes:   []Shape{{Threads: 2, Calls: 1}, {Threads: 2, Calls: 2}, {Threads: 3, Calls: 1}},
		strategy: func(r *rand.Rand) search.Strategy { return &search.Stall{Rand: r, Steps: steps} },
	}
}

// campaigns is the mix that the schedules check runs. The benchmark of schedules to first
// failure, in docs/search.md, is what the shares are tuned by.
func campaigns() []campaign {
	return []campaign{
		{name: "exhaustive", share: 12, shapes: tiny},
		{name: "ambush", share: 18, shapes: small, runs: 24, strategy: ambush},
		{name: "pct", share: 12, shapes: small, runs: 24, strategy: pct},
		{name: "pos", share: 12, shapes: small, runs: 24, strategy: pos},
		{name: "walk", share: 6, shapes: small, runs: 24, strategy: walk},
		{name: "lurk", share: 18, shapes: trios, runs: 24, strategy: lurk},
		{name: "halfway", share: 3, shapes: []Shape{{Threads: 3, Calls: 2}, {Threads: 4, Calls: 2}}, runs: 12, strategy: halfway},
		{name: "ambush", share: 8, shapes: large, runs: 6, strategy: ambush},
		{name: "pct", share: 4, shapes: large, runs: 6, strategy: pct},
		crowd(4, 8, Shape{Threads: 3, Calls: 3}), crowd(6, 1, Shape{Threads: 3, Calls: 600, Contended: true}),
		crowd(20, 12, Shape{Threads: 3, Calls: 6, Seesaw: true}),
		{name: "nap", share: 40, shapes: churning, runs: 8, strategy: nap},
		{name: "collide", share: 120, shapes: meetings, runs: 24, hold: search.LongestWait + defaultHold, strategy: collide},
		{name: "interrupt", share: 160, shapes: staged, runs: 2, strategy: interrupt},
		{name: "linger", share: 12, shapes: slices.Concat(tiny, trios), runs: 8, hold: search.LongestWait + defaultHold, strategy: collide},
		loser(2, 16), loser(2, 128), loser(4, 1200),
		stall(3, 1_000), stall(4, 12_000), stall(5, 120_000),
		lap(6, 256), lap(10, 4096),
	}
}

// mixFor gives the campaigns of one strategy or, without a name, all that suit the subject.
func mixFor(subject *Subject, task job.Job) []campaign {
	// A waiter that promises to sleep may spin a little first, and can go wrong just as it stops.
	sleeps := slices.ContainsFunc(task.Exercise.Promises, func(p exercise.Promise) bool { return p.Property == exercise.Sleeps.Property })
	return slices.DeleteFunc(campaigns(), func(c campaign) bool {
		if c.shapes[0].Seesaw && !subject.Seesaws {
			return true
		}
		if strategy := task.Focus.Strategy; strategy != "" {
			return c.name != strategy
		}
		shape := c.shapes[0]
		return shape.Churning && !subject.Churns || shape.Lapping && !subject.Laps ||
			shape.Staged && !subject.Stages || c.name == "collide" && !subject.Collides || c.name == "linger" && !sleeps
	})
}

// Strategies names the strategies that a job may restrict the schedules check to.
func Strategies() []string {
	return []string{"exhaustive", "ambush", "pct", "pos", "walk", "lurk", "halfway", "crowd", "nap", "collide", "linger", "interrupt", "loser", "stall", "lap"}
}
