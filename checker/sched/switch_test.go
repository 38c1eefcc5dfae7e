package sched_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

func coasting(run *sched.Run, pick pickFunc, bodies ...func()) sched.Outcome {
	return runWorkers(run, sched.Options{Picker: pick, Races: true, Coasts: true}, bodies)
}

func storing(times int) func() {
	return func() {
		for i := range times {
			store(new(int), i)
		}
	}
}

// askedAt is a picker that notes the number of steps at each decision.
func askedAt(steps *[]int, pick pickFunc) pickFunc {
	return func(r *sched.Run) sched.ThreadID {
		*steps = append(*steps, r.Steps())
		return pick(r)
	}
}

func TestTheLastWorkerRunsWithoutDecisions(t *testing.T) {
	var asked []int
	assert.Equal(t, sched.Finished, coasting(newRun(t), askedAt(&asked, lowest), storing(2), storing(5)))
	assert.Equal(t, []int{0, 1, 2, 7}, asked)
}

func TestAKeptThreadRunsUpToItsPosition(t *testing.T) {
	keep := func(r *sched.Run) sched.ThreadID {
		r.Keep(sched.Position{Step: 3})
		return lowest(r)
	}
	var asked []int
	coasting(newRun(t), askedAt(&asked, keep), storing(5), storing(1))
	assert.Equal(t, []int{0, 3, 4, 5, 6}, asked)

	asked = nil
	sideBySide(newRun(t), askedAt(&asked, keep), storing(5), storing(1))
	assert.Equal(t, []int{0, 1, 2, 3, 4, 5, 6}, asked, "a run that does not coast asks at every step")
}

func TestAKeptThreadThatSpinsIsSetAside(t *testing.T) {
	run, flag := newRun(t), new(int)
	keepAwake := func(r *sched.Run) sched.ThreadID {
		r.Keep(sched.Position{Call: 1})
		return r.Awake()[0]
	}
	outcome := coasting(run, keepAwake, func() {
		for load(flag) == 0 {
			sched.Tick()
		}
	}, func() { store(flag, 1) })

	assert.Equal(t, sched.Finished, outcome)
	assert.Equal(t, 5, run.Steps(), "two loads, the store, a load and the join")
}

func TestThePickerCanStopALastWorkerThatNeverEnds(t *testing.T) {
	stopLater := func(r *sched.Run) sched.ThreadID {
		if r.Steps() > 0 {
			return sched.Stop
		}
		return lowest(r)
	}
	assert.Equal(t, sched.Stopped, coasting(newRun(t), stopLater, storing(100_000)))
}

func TestAGoroutineOfTheLastWorkerIsItsRival(t *testing.T) {
	newest := func(r *sched.Run) sched.ThreadID { return r.Enabled()[len(r.Enabled())-1] }
	word, seen := new(int), 0
	coasting(newRun(t), newest, func() {
		load(word)
		sched.Go(sched.Goroutine, func() { store(word, 1) })
		seen = load(word)
	})
	assert.Equal(t, 1, seen)
}

func TestTheLastWorkerCanStillRace(t *testing.T) {
	run, plain := newRun(t), new(int)
	write := func() {
		storing(2)()
		*sched.Write(plain)++
	}
	assert.Equal(t, sched.Faulted, coasting(run, lowest, write, write))
	assert.Equal(t, failure.Race, run.Fault().Kind)
}

func TestAChangeWakesEverySpinnerHoweverManyThereAre(t *testing.T) {
	for _, spinners := range []int{1, 63, 64, 150} {
		flag, stuck := new(int), false
		bodies := make([]func(), spinners)
		for i := range bodies {
			bodies[i] = func() {
				for load(flag) == 0 {
					sched.Tick()
				}
			}
		}
		onlyAwake := func(r *sched.Run) sched.ThreadID {
			if stuck = len(r.Awake()) == 0; stuck {
				return sched.Stop
			}
			return r.Awake()[0]
		}
		sideBySide(newRun(t), onlyAwake, append(bodies, func() { store(flag, 1) })...)
		assert.False(t, stuck, "%d spinners", spinners)
	}
}
