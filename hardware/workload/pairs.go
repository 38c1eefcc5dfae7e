package workload

import (
	"fmt"
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/history"
)

// Pairs has every thread put an item into a container and then take one out, so the container
// never runs dry. No item may be lost or doubled.
type Pairs struct {
	Name      string
	Put, Take history.Method
	Held      int // items put in beforehand, which keep the two ends of a queue apart
}

// Workload makes the workload that p describes. Its size is a capacity that is never exceeded.
func (p Pairs) Workload() Workload {
	return Workload{Name: p.Name, Size: func(threads int) int { return 2*p.Held + threads }, Begin: p.begin}
}

func (p Pairs) begin(object checker.Instance, threads int, _ *rand.Rand) Run {
	porters := make([]porter, threads)
	run := Run{Audit: func(object checker.Instance) error { return p.audit(object, porters) }}
	for id := range porters {
		porters[id] = porter{Pairs: p, id: id, item: id + 1, stride: threads}
		run.Rounds = append(run.Rounds, porters[id].round)
	}
	for range p.Held {
		porters[0].put(object)
	}
	return run
}

// porter's items are positive, and no other porter has them.
type porter struct {
	_ padding
	Pairs
	id, item, stride int
	in, out          tally
}

func (p *porter) round(core Core) int {
	p.put(core.Call)
	p.take(core.Call)
	return 2
}

func (p *porter) put(object checker.Instance) {
	object(history.Op{Thread: p.id, Method: p.Put, Args: history.Args{p.item}})
	p.in.add(p.item)
	p.item += p.stride
}

func (p *porter) take(object checker.Instance) {
	if item := object(history.Op{Thread: p.id, Method: p.Take}).Value; item != 0 {
		p.out.add(item)
	}
}

func (p Pairs) audit(object checker.Instance, porters []porter) error {
	for range p.Held {
		porters[0].take(object)
	}
	var in, out tally
	for i := range porters {
		in.merge(porters[i].in)
		out.merge(porters[i].out)
	}
	switch {
	case in.count != out.count:
		return fmt.Errorf("%d items went in, but as many calls to take one out found only %d", in.count, out.count)
	case in != out:
		return fmt.Errorf("the %d items that came out are not the ones that went in: some were lost and others doubled", in.count)
	}
	return nil
}
