package progress_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
	"lockstep/checker/sim/sync"
)

// barber lets in one waiter for each call of Admit.
type barber interface {
	Wait()
	Admit()
}

type barberModel struct {
	checker.Waits
	free int
}

func (m *barberModel) Wait()  { m.WaitUntil(m.free > 0); m.free-- }
func (m *barberModel) Admit() { m.free++ }

// ticketBarber is fair, and spins.
type ticketBarber struct{ drawn, called atomic.Int64 }

func (b *ticketBarber) Admit() { b.called.Add(1) }

func (b *ticketBarber) Wait() {
	for mine := b.drawn.Add(1); b.called.Load() < mine; {
		sched.Tick()
	}
}

// rudeBarber wakes the first in line, but a newcomer may take its seat before it runs.
type rudeBarber struct {
	cond *sync.Cond
	free int
}

func (b *rudeBarber) Wait() {
	b.cond.L.Lock()
	defer b.cond.L.Unlock()
	for b.free == 0 {
		b.cond.Wait()
	}
	b.free--
}

func (b *rudeBarber) Admit() {
	b.cond.L.Lock()
	defer b.cond.L.Unlock()
	b.free++
	b.cond.Signal()
}

func barberShop(newBarber func() barber) *checker.Target {
	return checker.Object[barber]{
		Name: "shop", Model: func(int) barber { return new(barberModel) }, Limits: checker.Limits{Threads: 4},
		Ops: []checker.Op[barber]{checker.Do("Wait", barber.Wait), checker.Do("Admit", barber.Admit)},
		Scenarios: checker.Scenarios{Generate: func(r *rand.Rand, shape checker.Shape) (s checker.Scenario) {
			for thread := range min(shape.Threads, 4) {
				s.Threads = append(s.Threads, gen.Repeat(shape.Calls, gen.Call(thread, history.Method(r.IntN(2)))))
			}
			return s
		}},
	}.Bind(func(int) barber { return newBarber() })
}

func TestAFairObjectIsServedInOrderEvenIfItSpins(t *testing.T) {
	result, err := checker.Keeps(barberShop(func() barber { return new(ticketBarber) }), progress.ServedInOrder.Within(50), 0, checker.Options{Effort: 0.1})
	require.NoError(t, err)
	assert.Nil(t, result.Failure)
	assert.GreaterOrEqual(t, result.Runs, 400)
}

func TestANewcomerThatBeatsAWokenCallIsFoundShrunkAndReplayed(t *testing.T) {
	shop := barberShop(func() barber {
		new(atomic.Bool).Store(true) // a step that only the traced run is asked about
		return &rudeBarber{cond: sync.NewCond(new(sync.Mutex))}
	})
	result, err := checker.Keeps(shop, progress.ServedInOrder, 1, checker.Options{})
	require.NoError(t, err)
	require.NotNil(t, result.Failure)
	assert.Equal(t, failure.Order, result.Failure.Kind)
	assert.Contains(t, result.Failure.Message, "which began when it was waiting already, has been served")

	assert.NotNil(t, result.Failure.Trace)

	token := checker.NewDecoder(result.Failure.Replay)
	token.Int()
	assert.Equal(t, 3, token.Plan(shop).Calls())

	again, err := checker.Keeps(shop, progress.ServedInOrder, 1, checker.Options{Replay: result.Failure.Replay})
	require.NoError(t, err)
	require.NotNil(t, again.Failure)
	assert.Equal(t, result.Failure.Message, again.Failure.Message)

	_, err = checker.Keeps(shop, progress.ServedInOrder, 0, checker.Options{Replay: result.Failure.Replay})
	assert.ErrorIs(t, err, checker.ErrOtherPromise)
}
