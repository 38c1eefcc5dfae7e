package sched_test

import (
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

type pickFunc func(*sched.Run) sched.ThreadID

func (f pickFunc) Pick(r *sched.Run) sched.ThreadID { return f(r) }

func lowest(r *sched.Run) sched.ThreadID { return r.Enabled()[0] }

func randomly(random *rand.Rand) pickFunc {
	return func(r *sched.Run) sched.ThreadID { return r.Enabled()[random.IntN(len(r.Enabled()))] }
}

func newRun(t *testing.T) *sched.Run {
	t.Helper()
	run := new(sched.Run)
	t.Cleanup(run.Close)
	return run
}

func sideBySide(run *sched.Run, pick pickFunc, bodies ...func()) sched.Outcome {
	return runWorkers(run, sched.Options{Picker: pick, Races: true}, bodies)
}

func runWorkers(run *sched.Run, options sched.Options, bodies []func()) sched.Outcome {
	return run.Execute(options, func() {
		for _, body := range bodies {
			run.Spawn(body)
		}
		run.Join()
	})
}

func load(p *int) int {
	sched.Step(sched.Load, unsafe.Pointer(p), 8).Loaded()
	return *p
}

func store(p *int, v int) {
	sched.Step(sched.Store, unsafe.Pointer(p), 8).Stored(*p != v)
	*p = v
}

func TestThePickerDecidesTheOrder(t *testing.T) {
	var order []string
	steps := func(name string) func() {
		return func() {
			for range 2 {
				sched.Step(sched.Idle, nil, 0)
				order = append(order, name)
			}
		}
	}
	script := []sched.ThreadID{2, 1, 1, 2, 0}
	outcome := sideBySide(newRun(t), func(*sched.Run) (id sched.ThreadID) {
		id, script = script[0], script[1:]
		return id
	}, steps("a"), steps("b"))

	assert.Equal(t, sched.Finished, outcome)
	assert.Equal(t, []string{"b", "a", "a", "b"}, order)
}

func TestABlockedRunIsUnwoundPastRecover(t *testing.T) {
	run := newRun(t)
	deferred, wentOn := false, false
	outcome := sideBySide(run, lowest, func() {
		func() {
			defer func() {
				deferred = true
				_ = sched.Recovered(recover())
			}()
			sched.Await(func() bool { return false })
		}()
		wentOn = true
	})

	assert.Equal(t, sched.Blocked, outcome)
	assert.True(t, deferred)
	assert.False(t, wentOn)
	assert.Equal(t, sched.Finished, sideBySide(run, lowest, func() {}), "the coroutine is fit for another run")
}

func TestAPanicIsAFault(t *testing.T) {
	run := newRun(t)
	require.Equal(t, sched.Faulted, sideBySide(run, lowest, func() {}, func() { panic("oops") }))
	assert.Equal(t, sched.Fault{Kind: failure.Panic, Message: "oops", Thread: 2}, run.Fault())
}

func TestASpinnerIsSetAsideUntilItsWordChanges(t *testing.T) {
	var flag, other int
	var awake []bool
	outcome := sideBySide(newRun(t), func(r *sched.Run) sched.ThreadID {
		if spinner := r.Thread(1); !spinner.Done() {
			awake = append(awake, spinner.Awake())
		}
		return r.Awake()[0]
	}, func() {
		for load(&flag) == 0 {
			sched.Tick()
		}
	}, func() {
		store(&other, 1)
		store(&flag, 0)
		store(&flag, 1)
	})

	assert.Equal(t, sched.Finished, outcome)
	assert.Equal(t, []bool{true, true, false, false, false, true}, awake)
}

func TestALoopWithoutStepsStillLetsOthersRun(t *testing.T) {
	stop := false
	outcome := sideBySide(newRun(t), func(r *sched.Run) sched.ThreadID {
		return slices.Concat(r.Awake(), r.Enabled())[0]
	}, func() {
		for !stop {
			sched.Tick()
		}
	}, func() {
		sched.Step(sched.Idle, nil, 0)
		stop = true
	})
	assert.Equal(t, sched.Finished, outcome)
}

func TestPollingTheClockOutwaitsAnHour(t *testing.T) {
	polls := 0
	sideBySide(newRun(t), lowest, func() {
		for sched.Now() < 3600e9 {
			polls++
		}
	})
	assert.Less(t, polls, 100)
}

func TestEveryMoodOfTheDiceGivesEveryValue(t *testing.T) {
	run := newRun(t)
	for seed := range uint32(8) {
		seen := map[uint64]bool{}
		run.Execute(sched.Options{Picker: pickFunc(lowest), Dice: seed}, func() {
			for range 200 {
				seen[sched.Draw(5)] = true
			}
		})
		assert.Len(t, seen, 5, "seed %d", seed)
	}
}
