package program

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"time"

	"lockstep/checker/failure"
	"lockstep/checker/internal/trace"
	"lockstep/checker/sched"
	"lockstep/checker/search"
	"lockstep/checker/testjob"
)

// The budget of a search at an effort of 1, in steps, and the schedules that even a long program gets.
const budget, fewestSchedules = 1_500_000, 3

// A job that insists goes on to so many schedules at an effort of 1, but not past so much work. It has no
// pass with fewer than a tenth of them. So slow code is not spared the search.
const insistedSchedules, insistedWork = 200, 100_000_000

// patiences are those that the everyday clock may have. The last is more than any run can use up,
// unless its threads spin.
var patiences = []int{2_000, 64_000, 128_000_000}

// The bounds of [plan.Stall]. Between them it grows with the runs that have finished.
const shortStall, longStall, stallPerStep = 200_000, 4_000_000, 30

// Do does a job. If the program gets out of control, it calls lost, which must end the process.
// It calls pulse, on another goroutine, whenever the program has got further.
func (p *Program) Do(job testjob.Job, pulse func(), lost func(testjob.Result)) testjob.Result {
	sched.ShowPrints, trace.Unfolded = job.Prints, job.Unfold
	p.untimed = job.Untimed
	p.watch.start(pulse, lost, job.Insist)
	if p.nested.begin(job) {
		job.Only = 1 // the first schedule comes to the search
	} else if job.Replay != "" {
		return p.explainToken(job.Replay)
	}
	s := searcher{Program: p, job: job, random: rand.New(rand.NewPCG(job.Seed, uint64(job.Only))), stall: longStall}
	if !job.Hostile {
		s.patience = patiences[0]
	}
	return s.search()
}

type searcher struct {
	*Program
	job    testjob.Job
	random *rand.Rand

	patience, stall int
	longest         int // run that has finished, in steps
	schedules       int
	passed, cut     int
	varies          bool         // the schedule can make a difference
	endings         []ending     // one for each census
	naps            bool         // see [sched.Run.Napped]
	blind           *sched.Fault // see [sched.Doubts]; only if goroutines are left
	notes           []string
}

type ending struct {
	census census
	plan   *plan
}

func (s *searcher) search() testjob.Result {
	lenient := func(strategy search.Strategy) search.Strategy {
		return &search.Lenient{Strategy: strategy, Rand: s.random}
	}
	strategies := []search.Strategy{
		lenient(&search.POS{Rand: s.random}), lenient(&search.Walk{Rand: s.random}), lenient(&search.PCT{Rand: s.random}),
	}
	for began := time.Now(); ; {
		number := max(s.job.Only, s.schedules+1)
		pl, strategy := &plan{Patience: s.patience, Hold: 5_000, Stall: s.stall}, search.Strategy(&search.Replay{})
		if number > 1 {
			strategy, pl.Dice, pl.Hold = strategies[number%len(strategies)], s.random.Uint32()>>2, pl.Hold>>(3*s.random.IntN(2))
		}
		pl.Short = number%2 == 0 && (s.sleepy || s.untimed && s.job.Only > 0)
		s.vary(pl, number)
		strategy.Begin()
		s.schedules++
		if result, final := s.judge(s.try(pl, strategy)); final {
			result.Schedules = s.schedules
			return result
		}
		if s.job.Only > 0 || s.passed == 0 || !s.varies || s.hasEnough() {
			return s.conclude()
		}
		if s.job.Within > 0 && time.Since(began) > s.job.Within {
			s.notes = append(s.notes, fmt.Sprintf("Its schedules are slow, so the search was ended after %v.", s.job.Within))
			return s.conclude()
		}
	}
}

// vary gives a few schedules what the rest rule out: a long loop that nobody interrupts, or a goroutine
// that is still to run after another's short sleep. No grade depends on these.
func (s *searcher) vary(pl *plan, number int) {
	const often, longestLead = 8, longStall / 4
	switch {
	case s.job.Insist || s.job.Hostile:
	case number%often == 2 && s.longest > pl.Hold:
		pl.Lead = min(s.longest, longestLead)
	case number%often == 0:
		pl.Busy = s.naps
	}
}

func (s *searcher) hasEnough() bool {
	if s.job.Insist && float64(s.passed) < s.job.Effort*insistedSchedules && float64(s.spent) < max(s.job.Effort, 1)*insistedWork {
		return false
	}
	return s.spent > int(s.job.Effort*budget) && s.schedules >= fewestSchedules
}

// judge takes in the latest run, and reports whether it settles the result.
func (s *searcher) judge(v verdict) (result testjob.Result, final bool) {
	var pl *plan
	if v.fails() {
		pl, v = s.slowly(s.recorded(), v)
	}
	switch {
	case v.fails():
		return s.suspect(pl, v), true
	case v.kind == failure.Limit:
		result = s.uncontrolled()
		result.Unrepeatable = s.passed > 0 && !s.begun
		return result, true
	case v.kind == cutOff:
		s.cut++
		return result, false
	case s.skip != nil && s.passed == 0:
		return testjob.Result{Status: testjob.Skip, Site: s.skip.Site, Reason: s.skip.Message}, true
	case s.skip != nil, s.plan.Busy, s.restless():
		return result, false
	}
	s.naps = s.naps || s.run.Napped()
	if s.passed++; s.passed == 1 {
		s.notes, s.varies = s.idleNotes(), s.concurrent
		if len(s.left) > 0 && !s.job.Insist {
			s.blind = s.run.Doubts().Blind
		}
	}
	s.longest = max(s.longest, s.run.Steps())
	s.stall = min(max(stallPerStep*s.longest, shortStall), longStall)
	if pl, v = s.compareEndings(); v.fails() {
		return s.suspect(pl, v), true
	}
	return result, false
}

// slowly makes sure that the latest run has not failed only because the clock was rushed. If it has,
// later runs get the patience that it needed.
func (s *searcher) slowly(pl *plan, v verdict) (*plan, verdict) {
	for _, patience := range patiences {
		if !s.run.Rushed() || !v.fails() || v.kind == failure.Race {
			break
		} else if patience <= pl.Patience {
			continue
		}
		slower := *pl
		slower.Patience, slower.Stall = patience, longStall
		again := s.replay(&slower)
		if again.kind == cutOff && s.passed > 0 {
			// Its threads work for as long as the clock lets them, and other schedules show that to be no cause.
			return pl, s.replay(pl)
		}
		if pl, v = s.recorded(), again; !v.fails() {
			s.patience = patience
		}
	}
	return pl, v
}

// compareEndings looks for a leak in the difference between the latest run and an earlier one.
func (s *searcher) compareEndings() (*plan, verdict) {
	const mostEndings = 32
	known := func(e ending) bool { return maps.Equal(e.census, s.census) }
	if s.census == nil || s.plan.Short || s.run.Fault().Kind != exited || slices.ContainsFunc(s.endings, known) {
		return nil, verdict{}
	}
	latest, earlier := ending{s.census, s.recorded()}, s.endings
	if len(s.endings) < mostEndings {
		s.endings = append(s.endings, latest)
	}
	for _, other := range earlier {
		more, fewer := latest, other
		if !more.census.exceedsAnywhere(fewer.census) {
			more, fewer = fewer, more
		}
		if more.census.exceedsAnywhere(fewer.census) {
			pl := *more.plan
			pl.Witness = fewer.plan
			if v := s.replay(&pl); v.fails() {
				return s.slowly(&pl, v)
			}
			break
		}
	}
	return nil, verdict{}
}

func (s *searcher) suspect(pl *plan, v verdict) testjob.Result {
	sketch := s.sketch(v)
	if sketch.FoundIn = max(s.job.Only, s.schedules); s.job.Only == 0 {
		pl = s.shrink(pl, v)
	}
	return testjob.Result{Status: testjob.Fail, Finding: sketch, Suspect: pl.token()}
}

func (p *Program) tooLong() testjob.Result {
	return testjob.Uncontrolled(p.cutAt, fmt.Sprintf("It is too long: one schedule is still here after the work of %d million steps.", mostWork/1_000_000))
}

func (s *searcher) conclude() testjob.Result {
	if s.passed == 0 {
		return s.tooLong()
	}
	if s.blind != nil {
		return testjob.Uncontrolled(s.blind.Site, s.blind.Message)
	}
	if s.job.Insist && s.job.Only == 0 && s.varies && float64(s.passed) < min(s.job.Effort, 1)*insistedSchedules/10 {
		return testjob.Uncontrolled(s.cutAt, fmt.Sprintf("It is too long: only %d of its schedules ended within the work of %d million steps.",
			s.passed, s.spent/1_000_000))
	}
	if s.cut > 0 {
		s.notes = append(s.notes, fmt.Sprintf("Some schedules (%d) were too long to finish, and show nothing.", s.cut))
	}
	return testjob.Result{Status: testjob.Pass, Schedules: s.schedules - s.cut + s.nested.runs(), Notes: s.notes}
}
