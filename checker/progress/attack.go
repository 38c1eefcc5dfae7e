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

// ending is the result of one attack.
type ending interface {
	broken() bool
	// explain annotates the run that broke the promise, and fills in the finding.
	explain(*trace.Recorder, *failure.Failure)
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
	return c.runner.QuietWork() > checker.StuckLimit.Work/max(int(c.promise.Bound)/c.limit, 1)
}

func (t *trial) adversary(m manner, limit float64) adversary {
	c := contest{trial: t, limit: int(limit), source: *rand.NewPCG(uint64(m.seed), 0)}
	switch m.tactic {
	case solo:
		return &freezer{contest: c}
	case lockStep:
		return &freezer{contest: c, inLockStep: true}
	case outrun:
		return &outrunner{contest: c}
	case keepUndecided:
		return &bivalenceKeeper{contest: c}
	case starve:
		return &starver{contest: c}
	case keepTime:
		return &timekeeper{contest: c}
	case watchPartners:
		return &partnerWatcher{contest: c}
	case holdReaders:
		return &readerHolder{contest: c}
	case starveWriter:
		return &writerStarver{starver: starver{contest: c, onlyReaders: true}}
	default:
		return &overtaker{contest: c}
	}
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
	return m.tactic == outrun && m.seed%2 == 0 && len(t.promise.Methods) == 0
}

// run makes one run, whose first turns come from prefix. The recorder may be nil.
func (t *trial) run(a *attack, prefix search.Strategy, limit float64, rec *trace.Recorder) ending {
	adversary := t.adversary(a.manner, limit)
	t.director.Strategy, t.director.Finale = prefix, finale{adversary}
	t.director.Hold, t.director.Limit = prefixHold, checker.StuckLimit
	t.director.Reset()
	options := sched.Options{Picker: &t.director, Dice: a.Dice, Fair: t.kind == failure.Starvation, Loaded: t.loadsDice(a.manner)}
	// A bound in steps assumes an ordinary machine, since code may do something for each processor.
	options.Host = sched.HostOf(a.Dice)
	options.Host.Processors = min(options.Host.Processors, sched.UsualProcessors)
	if a.tactic != watchPartners { // which takes a long time for the end of a patience
		options.Waits = t.options.Hints.Waits()
	}
	if rec != nil {
		options = rec.Watch(options)
	}
	outcome := t.runner.Play(&a.Scenario, options)
	const overhead = 40
	t.runs, t.work = t.runs+1, t.work+t.runner.Work()+sched.TakeLibraryWork()+overhead
	if t.kind == failure.Starvation && outcome != sched.Faulted && adversary.broken() && t.allMustWait() {
		return mishap(nil)
	}
	if limit == t.promise.Bound {
		t.worst = max(t.worst, adversary.measure())
	}
	switch {
	case outcome == sched.Faulted:
		return mishap(t.runner.ExplainFault)
	case outcome == sched.Blocked && t.runner.WaitsRightly() == history.Violated:
		return mishap(t.runner.ExplainDeadlock)
	default:
		return adversary
	}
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

// mishap is a panic or a deadlock that an adversary has come upon. Unless it is nil, it breaks any promise.
type mishap func(*trace.Recorder, *failure.Failure)

func (m mishap) broken() bool { return m != nil }

func (m mishap) explain(rec *trace.Recorder, finding *failure.Failure) { m(rec, finding) }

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
func (t *trial) shortLimit() float64 { return min(t.promise.Bound, 400) }

// shrink tries candidates against a short limit first, since most of them fail to break even that.
func (t *trial) shrink(a attack) attack {
	const budget = 12_000_000
	limit := t.work + budget
	shrinker := checker.Shrinker{
		Target: t.runner.Target,
		Spent:  func() bool { return t.work > limit },
		Fails: func(plan checker.Plan) (checker.Plan, bool) {
			candidate := attack{plan, a.manner}
			if !t.rerun(&candidate, t.shortLimit(), nil).broken() || !t.rerun(&candidate, t.promise.Bound, nil).broken() {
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
	plain := failure.Failure{Kind: t.kind, Title: "not " + t.promise.Name, Message: "One run breaks this promise."}
	limit := t.shortLimit()
	if _, late := t.rerun(&a, t.promise.Bound, nil).(mishap); late || !t.rerun(&a, limit, nil).broken() {
		limit = t.promise.Bound
	}
	finding := checker.OrElse(&plain, func() *failure.Failure {
		var rec trace.Recorder
		full := &failure.Failure{Kind: plain.Kind, Title: plain.Title}
		t.rerun(&a, limit, &rec).explain(&rec, full)
		full.Trace = t.runner.Trace(&rec)
		return full
	})

	var token checker.Encoder
	token.Ints(t.index, int(a.tactic), a.seed)
	token.Plan(t.runner.Target, a.Plan)
	finding.Replay = failure.Token(token)
	return finding
}

func (t *trial) replay(token *checker.Decoder) (*failure.Failure, error) {
	a := attack{manner: manner{tactic(token.Below(int(tacticCount))), token.Below(mannerSeeds)}}
	a.Plan = token.Plan(t.runner.Target)
	if token.Err() == nil && len(a.Threads) > 0 && a.tactic == keepUndecided && !t.planBivalence(&a) {
		return nil, nil
	}
	if err := token.Err(); err != nil || len(a.Threads) == 0 || !t.rerun(&a, t.promise.Bound, nil).broken() {
		return nil, err
	}
	return t.explain(a), nil
}
