package ring

import (
	"fmt"
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/hardware/workload"
)

const streamCapacity = 256

// stream sends 1, 2, 3, … through the ring. Only calls that succeed count as operations. The
// padding keeps the stream from adding false sharing of its own.
type stream struct {
	_        [128]byte
	sent     int
	_        [128]byte
	received int
	wrong    error
	_        [128]byte
}

func beginStream(_ checker.Instance, threads int, _ *rand.Rand) workload.Run {
	s := new(stream)
	run := workload.Run{Rounds: []workload.Round{s.send, s.receive}, Audit: s.audit}
	if threads == 1 {
		run.Rounds = []workload.Round{func(core workload.Core) int { return s.send(core) + s.receive(core) }}
	}
	return run
}

func (s *stream) send(core workload.Core) int {
	if !core.Call(gen.Call(producer, offer, s.sent+1)).OK {
		return 0
	}
	s.sent++
	return 1
}

func (s *stream) receive(core workload.Core) int {
	got := core.Call(history.Op{Thread: consumer, Method: poll})
	if !got.OK {
		return 0
	}
	if s.received++; got.Value != s.received && s.wrong == nil {
		s.wrong = fmt.Errorf("1, 2, 3, … went in, but %d came out in place of %d", got.Value, s.received)
	}
	return 1
}

func (s *stream) audit(object checker.Instance) error {
	for range streamCapacity + 1 {
		s.receive(workload.Core{Call: object})
	}
	if s.wrong == nil && s.received != s.sent {
		return fmt.Errorf("%d items went in, but %d came out", s.sent, s.received)
	}
	return s.wrong
}

// baseline is a channel that nobody waits on.
type baseline chan int

func (b baseline) Offer(item int) bool {
	select {
	case b <- item:
		return true
	default:
		return false
	}
}

func (b baseline) Poll() (item int, ok bool) {
	select {
	case item = <-b:
		return item, true
	default:
		return 0, false
	}
}
