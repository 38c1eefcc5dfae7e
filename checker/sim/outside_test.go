package sim_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/sim"
	"lockstep/checker/sim/atomic"
	"lockstep/checker/sim/sync"
	"lockstep/checker/sim/time"
)

func TestStandInsWorkOutsideARun(t *testing.T) {
	var (
		n     atomic.Int32
		m     sync.Mutex
		rw    sync.RWMutex
		once  sync.Once
		group sync.WaitGroup
		pool  sync.Pool
	)
	m.Lock()
	rw.RLock()
	once.Do(func() { n.Add(1) })
	once.Do(func() { n.Add(1) })
	group.Add(1)
	group.Done()
	group.Wait()
	pool.Put(2)
	ch := make(chan int, 1)
	sim.To(ch).Send(3)

	assert.False(t, m.TryLock())
	assert.False(t, rw.TryLock())
	assert.EqualValues(t, 1, n.Load())
	assert.Equal(t, 2, pool.Get())
	assert.Equal(t, 3, sim.From(ch).Receive())
	assert.True(t, time.NewTimer(1).Stop())
}
