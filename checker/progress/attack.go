package progress

import (
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/internal/trace"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// attack is one run: the plan's turns lead to a state, and then an adversary takes over. The
// victim is the thread of the first script.
type attack struct {
	checker.Plan
	manner
}

// manner is all that there is to know about an adversary.
type manner struct {
	tactic tactic
	seed   int // for its rhythm
}

const mannerSeeds = 1 << 13

func randomManner(random *rand.Rand, tactics []tactic) manner {
	return manner{tactics[random.IntN(len(tactics))], random.IntN(mannerSeeds)}
}

type tactic int

// The tactics. Replay tokens hold these numbers.
const (
	solo tactic = iota
	lockStep
	outrun
	starve
	overtake
	keepTime
	holdReaders
	starveWriter
	keepUndecided
	watchPartners
	tacticCount
)

// adversary schedules the rest of a run, and stops it once it knows whether the promise broke.
type adversary interface {
	sched.Picker
	ending
	measure() int
}

// contest is what all adversaries have in common.
type contest struct {
	*trial
	limit   int // the promise's bound, or a smaller one while shrinking and tracing
	source  rand.PCG
	workers []*sched.Thread // nil until the adversary takes over
	breach  bool
	highest int
}

func (c *contest) broken() bool { return c.breach }
func (c *contest) measure() int { return c.highest }

// draw gives a number below n.
func (c *contest) draw(n int) int { return int(c.source.Uint64() % uint64(n)) }

// muster finds the workers, and reports whether this is the first time.
func (c *contest) muster() bool {
	if c.workers != nil {
		return false
	}
	for _, t := range c.runner.Threads() {
		if t.Role == sched.Worker {
			c.workers = append(c.workers, t)
		}
	}
	return true
}

// exceeds records a measure, and reports whether it breaks the promise.
func (c *contest) exceeds(measure, allowance int) bool {
	c.highest = max(c.highest, measure)
	c.breach = c.breach || measure > c.limit+allowance
	return c.breach
}

// idledOut reports that threads have looped for very long without touching shared memory.
func (c *contest) idledOut() bool {
	return c.runner.QuietWork() > checker.StuckLimit.Work/max(int(c.Promise.Bound)/c.limit, 1)
}

// adversaries makes the one for each tactic.
var adversaries = [tacticCount]func(contest) adversary{
	solo:          func(c contest) adversary { return &freezer{contest: c} },
	lockStep:      func(c contest) adversary { return &freezer{contest: c, inLockStep: true} },
	outrun:        func(c contest) adversary { return &outrunner{contest: c} },
	starve:        func(c contest) adversary { return &starver{contest: c} },
	overtake:      func(c contest) adversary { return &overtaker{contest: c} },
	keepTime:      func(c contest) adversary { return &timekeeper{contest: c} },
	holdReaders:   func(c contest) adversary { return &readerHolder{contest: c} },
	starveWriter:  func(c contest) adversary { return &writerStarver{starver: starver{contest: c, onlyReaders: true}} },
	keepUndecided: func(c contest) adversary { return &bivalenceKeeper{contest: c} },
	watchPartners: func(c contest) adversary { return &partnerWatcher{contest: c} },
}

// finale lets the set-up finish before the adversary starts, and keeps the runtime's timers going.
type finale struct{ adversary }

func (f finale) Pick(r *sched.Run) sched.ThreadID {
	if search.Worker(r, 0) == nil {
		return r.Enabled()[r.Steps()%len(r.Enabled())]
	}
	// Timers get every other step, and all steps while the victim is blocked.
	if r.Thread(r.Last()).Role != sched.Timer || !search.Worker(r, 0).Enabled() && r.Quiet() < prefixHold {
		for _, id := range r.Enabled() {
			if r.Thread(id).Role == sched.Timer {
				return id
			}
		}
	}
	return f.adversary.Pick(r)
}

// prefixHold is as in [search.Director]. Prefixes are short, so it is seldom reached.
const prefixHold = 500

// loadsDice picks the attacks in which chance is against the victim too. Calls that promise nothing
// may rely on luck, so the promise must bind every method.
func (t *trial) loadsDice(m manner) bool {
	return m.tactic == outrun && m.seed%2 == 0 && len(t.Promise.Methods) == 0
}

// run makes one run, whose first turns come from prefix. The recorder may be nil.
func (t *trial) run(a *attack, prefix search.Strategy, limit float64, rec *trace.Recorder) ending {
	adversary := adversaries[a.tactic](contest{trial: t, limit: int(limit), source: *rand.NewPCG(uint64(a.seed), 0)})
	t.director.Strategy, t.director.Finale = prefix, finale{adversary}
	t.director.Hold, t.director.Limit = prefixHold, checker.StuckLimit
	t.director.Reset()
	options := sched.Options{Picker: &t.director, Fair: t.kind == failure.Starvation, Loaded: t.loadsDice(a.manner)}
	if a.tactic != watchPartners { // which takes a long time for the end of a patience
		options.Waits = t.Options.Hints.Waits()
	}
	outcome := t.play(&a.Plan, options, rec)
	if t.kind == failure.Starvation && outcome != sched.Faulted && adversary.broken() && t.allMustWait() {
		return mishap(nil)
	}
	if limit == t.Promise.Bound {
		t.worst = max(t.worst, adversary.measure())
	}
	return t.mishapOr(adversary, outcome)
}

// allMustWait reports whether every thread is in a call that the model keeps waiting. Nobody is passed over then.
func (t *trial) allMustWait() bool {
	for _, th := range t.runner.Threads() {
		if call := th.Call(); th.Role == sched.Worker && !th.Done() && (!call.Open || call.Start == 0) {
			return false
		}
	}
	return t.runner.WaitsRightly() == history.Holds
}

func (t *trial) rerun(a *attack, limit float64, rec *trace.Recorder) ending {
	return t.run(a, &search.Replay{Turns: a.Turns}, limit, rec)
}

// recorded is the attack that repeats the latest run.
func (t *trial) recorded(a attack) attack {
	if a.Turns = t.director.Turns(); !t.runner.NeedsDice() {
		a.Dice = 0
	}
	a.Plan = a.Clone()
	return a
}

// shortLimit is enough turns of any loop to see it in a trace.
func (t *trial) shortLimit() float64 { return min(t.Promise.Bound, 400) }

// shrink tries candidates against a short limit first, since most of them fail to break even that.
func (t *trial) shrink(a attack) attack {
	const budget = 12_000_000
	limit := t.work + budget
	shrinker := checker.Shrinker{
		Target: t.Target,
		Spent:  func() bool { return t.work > limit },
		Fails: func(plan checker.Plan) (checker.Plan, bool) {
			candidate := attack{plan, a.manner}
			if !t.rerun(&candidate, t.shortLimit(), nil).broken() || !t.rerun(&candidate, t.Promise.Bound, nil).broken() {
				return plan, false
			}
			return t.recorded(candidate).Plan, true
		},
	}
	a.Plan = shrinker.Shrink(a.Plan)
	return a
}

// explain puts an attack that breaks the promise into words.
func (t *trial) explain(a attack) *failure.Failure {
	plain := failure.Failure{Kind: t.kind, Title: "not " + t.Promise.Name, Message: "One run breaks this promise."}
	limit := t.shortLimit()
	if _, late := t.rerun(&a, t.Promise.Bound, nil).(mishap); late || !t.rerun(&a, limit, nil).broken() {
		limit = t.Promise.Bound
	}
	finding := t.traced(plain, func(rec *trace.Recorder) ending { return t.rerun(&a, limit, rec) })
	finding.Replay = t.token(a.Plan, int(a.tactic), a.seed)
	return finding
}

func (t *trial) replay(token *checker.Decoder) (*failure.Failure, error) {
	a := attack{manner: manner{tactic(token.Below(int(tacticCount))), token.Below(mannerSeeds)}}
	a.Plan = token.Plan(t.Target)
	if token.Err() == nil && len(a.Threads) > 0 && a.tactic == keepUndecided && !t.planBivalence(&a) {
		return nil, nil
	}
	if err := token.Err(); err != nil || len(a.Threads) == 0 || !t.rerun(&a, t.Promise.Bound, nil).broken() {
		return nil, err
	}
	return t.explain(a), nil
}
