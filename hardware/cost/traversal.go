package cost

import (
	"lockstep/checker/sched"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

const traversalKeys = 256

// oneTraversal judges [OneTraversal].
func oneTraversal(t *trial, w workload.Workload) (verdict, error) {
	r, err := t.alone(w, traversalKeys, func(l *lab) meter { return &visitMeter{lab: l, latest: map[node]int{}} })
	if err != nil {
		return verdict{}, err
	}
	o, traversals := r.worst(func(o outcome) float64 { return r.sums[o].mean() })
	v := t.weigh(traversals)
	if !v.over() {
		return v, nil
	}
	return v.because(r.sums[o].site, "traverses more than once", "With no other thread about, a call of %s passes each node on its way "+
		"%.1f times; this line comes back to nodes that the call has left behind. Once it has found its place, a call should "+
		"learn all that it needs from the nodes there.", t.describe(o), traversals), nil
}

// A call has left a node behind once it has come to so many others since it last touched it.
const nodesInHand = 8

// visitMeter counts a call's visits to nodes, per node.
type visitMeter struct {
	blind
	lab      *lab
	latest   map[node]int // the count of visits at the latest touch
	call     reading
	revisits int
}

// node is an object, or an element of an array, so that nodes may come from an arena.
type node struct{ object, element int }

func (m *visitMeter) Accessed(a model.Access) {
	o := m.lab.machine.Heap.Find(a.Addr)
	if o == nil || o.Type == nil {
		return
	}
	n := node{o.Index, int(o.Offset(a.Addr) / o.Type.Size())}
	latest, seen := m.latest[n]
	if !seen {
		m.call.count++
	} else if m.call.count-latest > nodesInHand {
		m.call.count++
		if m.revisits++; m.revisits == nodesInHand {
			m.call.site = sched.Here()
		}
	}
	m.latest[n] = m.call.count
}

func (m *visitMeter) read() reading {
	call := m.call
	call.per, m.call, m.revisits = len(m.latest), reading{}, 0
	clear(m.latest)
	return call
}
