package network

import (
	"fmt"
	"math/rand/v2"
	"sync/atomic"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/hardware/workload"
)

// load has every thread call one method, on random wires of the widest network.
func load(name string, method history.Method) workload.Workload {
	begin := func(_ checker.Instance, threads int, r *rand.Rand) workload.Run {
		senders := make([]sender, threads)
		run := workload.Run{Audit: func(checker.Instance) error { return audit(senders) }}
		for id := range senders {
			senders[id] = sender{id: id, method: method, dice: *rand.NewPCG(r.Uint64(), r.Uint64())}
			run.Rounds = append(run.Rounds, senders[id].round)
		}
		return run
	}
	return workload.Workload{Name: name, Size: func(int) int { return widest }, Begin: begin}
}

type sender struct {
	_      [128]byte // keeps the senders off each other's cache lines
	id     int
	method history.Method
	dice   rand.PCG
	counts [widest]int // by output wire
	strays int         // calls that returned no wire
}

func (s *sender) round(core workload.Core) int {
	op := history.Op{Thread: s.id, Method: s.method, Args: history.Args{int(s.dice.Uint64() % widest)}}
	if wire := core.Call(op).Value; isWire(wire, widest) {
		s.counts[wire] += weight(s.method)
	} else {
		s.strays++
	}
	return 1
}

func audit(senders []sender) error {
	counts := make([]int, widest)
	for i := range senders {
		if senders[i].strays > 0 {
			return fmt.Errorf("a call returned a wire outside 0 to %d", widest-1)
		}
		for wire, count := range senders[i].counts {
			counts[wire] += count
		}
	}
	if !isStep(counts) {
		return fmt.Errorf("the output wires' counts ended as %v, which lacks the step property", counts)
	}
	return nil
}

// baseline is one counter, changed by the processor's own fetch-and-add.
type baseline struct {
	tokens atomic.Int64
	mask   int64
}

func newBaseline(width int) Network { return &baseline{mask: int64(width - 1)} }

func (b *baseline) Traverse(int) int     { return int((b.tokens.Add(1) - 1) & b.mask) }
func (b *baseline) Antitraverse(int) int { return int(b.tokens.Add(-1) & b.mask) }
