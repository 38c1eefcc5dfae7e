package linked

import (
	"lockstep/checker/sched"
	"lockstep/checker/sim/process"
	"lockstep/checker/sim/sync"
)

// A pinned thread has its processor to itself, so each processor is a lock.

type pin struct{ processor, depth int }

var (
	processors = map[int]*sync.Mutex{}
	pins       = map[*sched.Thread]pin{}
)

func init() { sched.OnReset(func() { clear(processors); clear(pins) }) }

func ProcPin() int {
	t := sched.Running()
	p := pins[t]
	if p.depth == 0 {
		p.processor = int(sched.Draw(uint64(process.GOMAXPROCS(0))))
		if processors[p.processor] == nil {
			processors[p.processor] = sched.Made(new(sync.Mutex), "processor")
		}
		processors[p.processor].Lock()
	}
	pins[t] = pin{p.processor, p.depth + 1}
	return p.processor
}

func ProcUnpin() {
	t := sched.Running()
	p := pins[t]
	if pins[t] = (pin{p.processor, p.depth - 1}); p.depth == 1 {
		processors[p.processor].Unlock()
	}
}
