package sync

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
	"lockstep/checker/sim/internal/simtest"
)

// arrivals notes the order in which threads first try a lock.
type arrivals struct {
	sched.Unconcerned
	order []sched.ThreadID
}

func (a *arrivals) Stepped(t *sched.Thread) {
	if kind, _ := t.Next(); kind == sched.Lock && !slices.Contains(a.order, t.ID) {
		a.order = append(a.order, t.ID)
	}
}

func TestMutexServesInOrderOnlyWhenFair(t *testing.T) {
	for _, fair := range []bool{true, false} {
		var arrived arrivals
		var entered []sched.ThreadID
		overtaken := false
		simtest.Explore(sched.Options{Fair: fair, Observer: &arrived}, func(r *sched.Run) {
			arrived.order, entered = nil, nil
			var m Mutex
			enter := func() {
				m.Lock()
				entered = append(entered, sched.Running().ID)
				m.Unlock()
			}
			simtest.Together(r, enter, enter, enter)
		}, func(_ *sched.Run, outcome sched.Outcome) {
			require.Equal(t, sched.Finished, outcome)
			overtaken = overtaken || !slices.Equal(arrived.order, entered)
		})
		assert.Equal(t, !fair, overtaken, "fair: %v", fair)
	}
}

func TestSignalWakesTheOldestWaiterAlone(t *testing.T) {
	var waited, woken []int
	simtest.Explore(sched.Options{}, func(r *sched.Run) {
		waited, woken = nil, nil
		c := NewCond(new(Mutex))
		wait := func() {
			c.L.Lock()
			waited = append(waited, sched.Caller())
			c.Wait()
			woken = append(woken, sched.Caller())
			c.L.Unlock()
		}
		simtest.Together(r, wait, wait, func() {
			for ready := false; !ready; c.L.Unlock() {
				c.L.Lock()
				ready = len(waited) == 2
			}
			c.Signal()
		})
	}, func(_ *sched.Run, outcome sched.Outcome) {
		require.Equal(t, sched.Blocked, outcome)
		require.Equal(t, waited[:1], woken)
	})
}

func TestReadersShareAndWritersDoNot(t *testing.T) {
	shared, clashed := false, false
	simtest.Explore(sched.Options{}, func(r *sched.Run) {
		var rw RWMutex
		readers, writers := 0, 0
		section := func(l Locker, inside *int) func() {
			return func() {
				l.Lock()
				*inside++
				sched.Step(sched.Idle, nil, 0)
				shared, clashed = shared || readers > 1, clashed || writers > 0 && readers+writers > 1
				*inside--
				l.Unlock()
			}
		}
		read, write := section(rw.RLocker(), &readers), section(&rw, &writers)
		simtest.Together(r, read, read, write, write)
	}, func(_ *sched.Run, outcome sched.Outcome) { require.Equal(t, sched.Finished, outcome) })
	assert.True(t, shared)
	assert.False(t, clashed)
}

type roundRobin struct{ turn int }

func (p *roundRobin) Pick(r *sched.Run) sched.ThreadID {
	p.turn++
	return r.Enabled()[p.turn%len(r.Enabled())]
}

func TestHotPathDoesNotAllocate(t *testing.T) {
	var (
		r       sched.Run
		m       Mutex
		pointer atomic.Pointer[int]
		count   atomic.Int64
		plain   int
	)
	defer r.Close()
	work := func() {
		for range 10 {
			m.Lock()
			*sched.Write(&plain) = *sched.Read(&plain) + 1
			pointer.CompareAndSwap(pointer.Load(), &plain)
			count.Store(count.Add(1))
			m.Unlock()
		}
	}
	main := func() {
		r.Spawn(work)
		r.Spawn(work)
		r.Join()
	}
	execute := func(main func()) func() {
		options := sched.Options{Picker: &roundRobin{}, Races: true}
		return func() { r.Execute(options, main) }
	}
	const overheadOfARun = 3
	assert.LessOrEqual(t, testing.AllocsPerRun(20, execute(main)), float64(overheadOfARun))
	assert.Equal(t, 21*20, plain)
}
