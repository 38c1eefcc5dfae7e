package multiword

import (
	"fmt"
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/hardware/workload"
	"lockstep/internal/exercise"
)

// workloads gives each thread two words of its own, far from the others', and has it count up in
// one of them. That is where a local algorithm gains.
func (k *Kind) workloads(exercise.Bounds) []workload.Workload {
	const stride = 8
	begin := func(_ checker.Object, threads int, _ *rand.Rand) workload.Run {
		movers := make([]mover, threads)
		run := workload.Run{Audit: func(object checker.Object) error { return k.audit(object, movers) }}
		for id := range movers {
			m := &movers[id]
			m.word = id * stride
			run.Rounds = append(run.Rounds, func(core workload.Core) int {
				next := (m.value + 1) % smallValues
				core.Call(k.Move(id, m.word, m.word+1, m.value, next))
				m.value = next
				return 1
			})
		}
		return run
	}
	size := func(threads int) int { return threads * stride }
	return []workload.Workload{{Name: "disjoint", Size: size, MaxThreads: (maxWords + 1) / stride, Begin: begin}}
}

type mover struct {
	_           [128]byte // keeps the threads off each other's cache lines
	word, value int
}

// audit compares each thread's word with that of a specification which has made the net move.
func (k *Kind) audit(object checker.Object, movers []mover) error {
	for i := range movers {
		m := &movers[i]
		state, _, _ := k.Spec.Apply(k.Spec.Init(m.word+2), k.Move(0, m.word, m.word+1, 0, m.value))
		for _, op := range k.Observe(m.word) {
			if _, want, _ := k.Spec.Apply(state, op); !object(op).Equal(want) {
				return fmt.Errorf("after all updates had returned, %s did not give %s", k.Spec.FormatOp(op), k.Spec.FormatResult(op.Method, want))
			}
		}
	}
	return nil
}
