package admission

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/hardware/cost"
)

// Solutions may start a goroutine or two for each call that waits or has given up, and the checker
// holds calls back once 64 are alive. These limits keep well within that.
const (
	Threads      = 32
	MostQuitters = 24 // calls that may give up on something that is never released
)

// Scripts makes scenarios of rounds, in each of which a thread asks for something and gives it back.
type Scripts struct {
	// Deal starts a scenario.
	Deal func(*rand.Rand, checker.Shape) Claims
	// Give is the call that undoes an [Ask].
	Give func(ask history.Op) history.Op
	// Fits reports whether an object of some size can be asked for that. Nil means always.
	Fits func(size int, ask history.Op) bool
	// Cancel is the method that ends a context, or 0 if Ask takes none. Only if it does are things also
	// held for ever, since that shows a call that does not give up.
	Cancel history.Method
}

// Claims are the calls of [Ask] for one scenario, with the background for a context.
type Claims struct {
	Size int
	Next func() history.Op
	All  history.Op // asks for as much as it can, to show what has not been given back
}

// Scenarios gives all that an object needs.
func (g Scripts) Scenarios() checker.Scenarios {
	return checker.Scenarios{Generate: g.Generate, Sequential: g.sequential, Valid: g.valid}
}

func (g Scripts) round(ask history.Op) []history.Op { return []history.Op{ask, g.Give(ask)} }

func (g Scripts) rounds(c Claims, thread, count int) (ops []history.Op) {
	for range count {
		ops = append(ops, g.round(c.Next())...)
	}
	return gen.By(thread, ops)
}

// Generate makes a concurrent scenario.
func (g Scripts) Generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	c := g.Deal(r, shape)
	s := checker.Scenario{Size: c.Size, Endless: shape.Endless, Before: g.rounds(c, 0, shape.Age(r)), After: g.round(c.All)}
	for thread := range shape.Threads {
		s.Threads = append(s.Threads, g.rounds(c, thread, shape.Length(r, thread)))
	}
	if g.Cancel == 0 {
		return s
	}
	if !shape.Finishing && !shape.Endless && shape.Threads > 2 && shape.Calls <= 2 && gen.OneIn(r, 3) {
		return g.lineUp(r, c, shape.Threads)
	}
	if !gen.OneIn(r, 4) {
		Interrupt(r, &s, g.Cancel)
	}
	if shape.Finishing || shape.Endless {
		return s
	}
	s.After = []history.Op{c.All, c.Next()}  // the second shows what has been given back twice
	if shape.Calls <= 3 && gen.OneIn(r, 2) { // nothing follows that could make up for a wake-up that is lost
		if gen.OneIn(r, 2) {
			s.Before = append(s.Before, c.Next())
		}
		for i, ops := range s.Threads[:shape.Threads] {
			s.Threads[i] = ops[:len(ops)-r.IntN(2)]
		}
	}
	return s
}

// lineUp has calls wait for thread 0, which makes way, takes something else, and cancels some of them.
// Those must pass on whatever they were woken for.
func (g Scripts) lineUp(r *rand.Rand, c Claims, threads int) checker.Scenario {
	ctx := 1 + r.IntN(checker.Contexts)
	first := g.round(gen.Pick(r, c.All, c.All, c.Next()))
	if !gen.OneIn(r, 4) {
		first = append(first, c.Next())
	}
	first = slices.Insert(first, gen.Pick(r, len(first), 1+r.IntN(len(first))), gen.Call(0, g.Cancel, ctx))
	s := checker.Scenario{Size: c.Size, Threads: [][]history.Op{first}}
	for thread := 1; thread < threads; thread++ {
		ask := c.Next()
		if thread == 1 && !gen.OneIn(r, 4) { // so that it has to wait again
			ask = c.All
		}
		if ask.Thread = thread; thread == 1 || thread < MostQuitters && gen.OneIn(r, 4) {
			ask.Args[0] = ctx
		}
		s.Threads = append(s.Threads, []history.Op{ask})
	}
	return s
}

// Interrupt gives contexts to some of the threads' calls, and adds a thread that ends some of those.
func Interrupt(r *rand.Rand, s *checker.Scenario, cancel history.Method) {
	contexts, quitters := r.Perm(checker.Contexts)[:1+r.IntN(checker.Contexts)], 0
	for _, ops := range s.Threads {
		for i := range ops {
			if ops[i].Method == Ask && quitters < MostQuitters && !gen.OneIn(r, 3) {
				ops[i].Args[0], quitters = 1+gen.Pick(r, contexts...), quitters+1
			}
		}
	}
	var cancels []history.Op
	for _, ctx := range contexts[:1+r.IntN(len(contexts))] {
		cancels = append(cancels, gen.Call(len(s.Threads), cancel, 1+ctx))
	}
	s.Threads = append(s.Threads, cancels)
}

// sequential has rounds, and calls that give up between the two halves of another round.
func (g Scripts) sequential(r *rand.Rand) (scenarios []checker.Scenario) {
	const deals = 120
	for i := range deals {
		c := g.Deal(r, checker.Shape{Threads: 1, Calls: 1 + i})
		scenarios = append(scenarios, gen.Alone(c.Size, g.rounds(c, 0, 1+i/4), g.round(c.All)))
		if g.Cancel == 0 {
			continue
		}
		held, quitter, cancel := c.Next(), c.Next(), gen.Each(g.Cancel, 1+i%checker.Contexts)
		quitter.Args[0] = cancel[0].Args[0]
		scenarios = append(scenarios,
			gen.Alone(c.Size, []history.Op{held, c.Next(), c.Next(), c.Next()}),
			gen.Alone(c.Size, []history.Op{held}, cancel, g.round(quitter), cancel, []history.Op{g.Give(held), c.All, c.Next()}))
	}
	return scenarios
}

func (g Scripts) mayQuit(op history.Op) bool {
	return g.Cancel != 0 && op.Method == Ask && op.Args[0] != Background
}

func (g Scripts) valid(s checker.Scenario) bool {
	holds, quitters := false, 0
	for _, ops := range append([][]history.Op{s.Before, s.After}, s.Threads...) {
		if !g.givesWhatItHas(ops) {
			return false
		}
		for i, op := range ops {
			if op.Method != Ask {
				continue
			}
			if g.Fits != nil && !g.Fits(s.Size, op) {
				return false
			}
			if holds = holds || i+1 == len(ops) || ops[i+1] != g.Give(op); g.mayQuit(op) {
				quitters++
			}
		}
	}
	return !holds || g.Cancel != 0 && quitters <= MostQuitters
}

// givesWhatItHas knows that the call right after one that gave up is left out, and no later one.
func (g Scripts) givesWhatItHas(ops []history.Op) bool {
	var owed []history.Op
	for i, op := range ops {
		switch {
		case op.Method == Ask && (!g.mayQuit(op) || i+1 < len(ops) && ops[i+1] == g.Give(op)):
			owed = append(owed, g.Give(op))
		case op.Method != Ask && op.Method != g.Cancel:
			at := slices.Index(owed, op)
			if at < 0 {
				return false
			}
			owed = slices.Delete(owed, at, at+1)
		}
	}
	return true
}

// Sleeps is [cost.Sleeps] without cancellations, since that would give back what a call has given up on.
func (g Scripts) Sleeps() checker.Promise {
	p := cost.Sleeps
	p.Judge = func(t checker.Trial) (checker.Result, error) {
		t.Target = new(*t.Target)
		t.Target.Generate = func(r *rand.Rand, shape checker.Shape) checker.Scenario {
			s := g.Generate(r, shape)
			s.Threads = s.Threads[:shape.Threads]
			return s
		}
		return cost.Sleeps.Judge(t)
	}
	return p
}
