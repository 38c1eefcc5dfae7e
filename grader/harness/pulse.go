package harness

import (
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"lockstep/checker/sched"
	"lockstep/grader/job"
)

const pulseInterval = 100 * time.Millisecond

var runs atomic.Uint64

func init() { sched.OnReset(func() { runs.Add(1) }) }

// sendPulses tells the parent, until stop returns, whenever the scheduler has got further. Code that
// hangs between two steps lets the pulses cease, and that alone is held against it.
func (c connection) sendPulses() (stop func()) {
	var sending sync.WaitGroup
	done, line := make(chan struct{}), fmt.Appendf(nil, "%s%s\n", c.seal, job.Pulse)
	sending.Go(func() {
		var last [2]uint64
		for ticks := time.Tick(pulseInterval); ; {
			select {
			case <-done:
				return
			case <-ticks:
			}
			if now := [2]uint64{runs.Load(), sched.Pulse()}; now != last {
				last = now
				_, _ = c.replies.Write(line) // if the parent is gone, so is standard input
			}
		}
	})
	return func() { close(done); sending.Wait() }
}
