package checker

import (
	"errors"
	"slices"
	"time"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// defaultHold is how many steps a strategy may spend without a call ending. Holds are multiples of it.
const defaultHold = 500

var (
	// A run that exhausts firstLimit only seems stuck.
	firstLimit = search.Limit{Steps: 2_500, Work: 20_000}
	// StuckLimit is how long threads must go round, in random bursts and each alone, before
	// they count as stuck for ever.
	StuckLimit = search.Limit{Steps: 500_000, Work: 8_000_000}
)

// minRepeats is how often a thread must have come back to one word for its loop to be a spin,
// rather than a long job that was cut short.
const minRepeats = 200

// verdict is what one run has shown.
type verdict struct {
	kind   failure.Kind // "" if nothing is wrong
	unsure bool         // it seems stuck, but needs a longer run to prove
	cutOff bool         // it outgrew its room, or reached the step limit without seeming stuck, so it proves nothing
}

// judge runs plans and gives verdicts on them.
type judge struct {
	runner    *Runner
	director  search.Director
	replay    search.Replay
	limit     search.Limit // grows when a run that seemed stuck goes on to finish
	work      int          // spent so far
	undecided int          // histories
	mayRace   bool         // some run has got past the screen for races, so all later ones look for them in full
	unjudged  bool         // see [Options]
	room      int          // see [sched.Options]
	durations Hints
	waits     []time.Duration
}

func newJudge(target *Target) *judge {
	return &judge{runner: NewRunner(target), limit: firstLimit}
}

// timedBy has the judge's runs try the durations among some hints.
func (j *judge) timedBy(hints Hints) *judge {
	j.durations, j.waits = Hints{Durations: hints.Durations}, hints.Waits()
	return j
}

// options directs the next run by a strategy, for which plan.Turns do not matter.
func (j *judge) options(plan *Plan, strategy search.Strategy, limit search.Limit) sched.Options {
	const stepsPerItem = 32
	if limit == StuckLimit && len(plan.Before) > longScript { // one call may move every item to a new table
		limit = limit.Plus(stepsPerItem * len(plan.Before))
	}
	j.director.Strategy, j.director.Hold, j.director.Limit = strategy, plan.Hold, limit.Plus(plan.Hold)
	j.director.Reset()
	return sched.Options{
		Picker: &j.director, Dice: plan.Dice, DrawsHost: true, Races: !j.unjudged, Coasts: true, Waits: j.waits, Room: j.room,
	}
}

func (j *judge) replaying(plan *Plan) search.Strategy {
	j.replay = search.Replay{Turns: plan.Turns}
	return &j.replay
}

// runOverhead is what starting and judging a run costs, in steps.
const runOverhead = 25

// try makes one run with the given limit.
func (j *judge) try(plan *Plan, strategy search.Strategy, limit search.Limit) verdict {
	outcome := j.play(plan, strategy, limit)
	j.work += j.runner.Work() + sched.TakeLibraryWork() + runOverhead
	if j.unjudged {
		return verdict{}
	}
	return j.assess(&plan.Scenario, outcome, limit == StuckLimit)
}

// play makes one run that finds any data race in it. Until a run may have had one, it only screens
// for them, which is cheaper. That run is made again, and counts once.
func (j *judge) play(plan *Plan, strategy search.Strategy, limit search.Limit) sched.Outcome {
	options := j.options(plan, strategy, limit)
	if options.Races && !j.mayRace {
		options.Races, options.Screen = false, true
	}
	outcome := j.runner.Play(&plan.Scenario, options)
	if !options.Screen || !j.runner.MayHaveRaced() {
		return outcome
	}
	j.mayRace = true
	turns := j.director.Turns()
	if given, ok := strategy.(*search.Replay); ok { // without clocks no load is stale, so the run may have left them
		turns = given.Turns
	}
	return j.play(plan, &search.Replay{Turns: slices.Clone(turns)}, limit)
}

// settle makes one run, and if it seems stuck, makes it again for long enough to be sure.
func (j *judge) settle(plan *Plan, strategy search.Strategy) verdict {
	v := j.try(plan, strategy, j.limit)
	if !v.unsure {
		return v
	}
	again := j.recorded(plan)
	if v = j.try(&again, j.replaying(&again), StuckLimit); v.kind != failure.Deadlock && !v.cutOff {
		j.limit = search.Limit{Steps: min(2*j.limit.Steps, StuckLimit.Steps), Work: min(2*j.limit.Work, StuckLimit.Work)}
	}
	return v
}

// recorded is the plan that repeats the latest run.
func (j *judge) recorded(plan *Plan) Plan {
	made := *plan
	made.Turns = j.director.Turns()
	if !j.runner.NeedsDice() {
		made.Dice = 0
	}
	return made.Clone()
}

func (j *judge) assess(s *Scenario, outcome sched.Outcome, long bool) verdict {
	if outcome == sched.Faulted {
		if fault := j.runner.Fault(); fault.Kind == failure.Panic && fault.Site.File == "" {
			j.runner.Target.rehearse(s)
		}
		return verdict{kind: j.runner.Fault().Kind}
	}
	if !j.decided(j.runner.Target.Condition.Judge(j.runner.History())) {
		return verdict{kind: j.breach(s)}
	}
	switch {
	case outcome == sched.Outgrown:
		return verdict{cutOff: true}
	case outcome == sched.Finished, j.decided(j.runner.WaitsRightly()):
		return verdict{}
	case outcome == sched.Blocked:
		return verdict{kind: failure.Deadlock}
	case !long:
		return verdict{kind: failure.Deadlock, unsure: true}
	case j.allSpin():
		return verdict{kind: failure.Deadlock}
	default:
		return verdict{cutOff: true}
	}
}

// decided reports whether v is anything but a violation. An undecided history spoils the check.
func (j *judge) decided(v history.Verdict) bool {
	if v == history.Undecided {
		j.undecided++
	}
	return v != history.Violated
}

func (j *judge) err() error {
	if j.undecided > 0 {
		return errors.New("a history was too hard to decide")
	}
	return nil
}

// allSpin asks more of a crowd, in which right code can take very long to end any call: there, nobody
// may have changed anything for a long time.
func (j *judge) allSpin() bool {
	const crowd = 24
	for _, t := range j.runner.Threads() {
		if len(j.runner.Threads()) > crowd && t.Call().LastWrite > j.runner.Time()-j.runner.Quiet()/2 {
			return false
		}
		if t.Enabled() && (t.Call().Open || t.Role == sched.Main) && t.Repeats() < minRepeats {
			return false
		}
	}
	return true
}

// breach tells a wrong answer to one thread from one that takes several.
func (j *judge) breach(s *Scenario) failure.Kind {
	if len(s.Threads) == 0 {
		return failure.Result
	}
	return j.runner.Target.Breach(j.runner.History())
}
