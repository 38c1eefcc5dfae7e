package multiword

import (
	"fmt"
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/hardware/workload"
)

// workloads gives each thread two words of its own, far from the others', and has it count up in
// one of them. That is where a local algorithm gains.
func (k *Kind) workloads(spec *history.Spec) []workload.Workload {
	const stride, values = 8, 28
	each := func(id, _ int, _ *rand.Rand) workload.Thread {
		word, value := id*stride, workload.Private[int]()
		moves := gen.Times(values, func(from int) history.Op { return k.Move(id, word, word+1, from, (from+1)%values) })
		round := func(core workload.Core) int {
			core.Call(moves[*value])
			*value = (*value + 1) % values
			return 1
		}
		// The word must read as on a model that has made the net move.
		return workload.Thread{Round: round, Audit: func(object checker.Instance) error {
			model, _ := k.model(word + 2)
			model(k.Move(0, word, word+1, 0, *value))
			for _, op := range k.Observe(word) {
				if want := model(op); object(op) != want {
					return fmt.Errorf("after all updates had returned, %s did not give %s", spec.FormatOp(op), spec.FormatResult(op.Method, want))
				}
			}
			return nil
		}}
	}
	return []workload.Workload{{Name: "disjoint", Size: func(threads int) int { return threads * stride }, Begin: workload.Each(each)}}
}
