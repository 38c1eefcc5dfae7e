package cost

import (
	"lockstep/checker/sched"
	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

const traversalKeys = 256

// oneTraversal judges [OneTraversal].
func oneTraversal(t *trial, w workload.Workload) verdict {
	o, visits := t.dearestAlone(w, traversalKeys, visitMeter)
	v := t.weigh(visits.mean())
	return v.because(visits.site, "traverses more than once", "With no other thread about, a call of %s passes each node on its way "+
		"%.1f times; this line comes back to nodes that the call has left behind. Once it has found its place, a call should "+
		"learn all that it needs from the nodes there.", t.describe(o), v.measured)
}

// A call has left a node behind once it has come to so many others since it last touched it.
const nodesInHand = 8

// node is an object, or an element of an array, so that nodes may come from an arena.
type node struct{ object, element int }

// visitMeter counts a call's visits to nodes, per node.
func visitMeter(l *lab) func() reading {
	var call reading
	revisits, visitsAtTouch := 0, map[node]int{}
	l.Accessed.On(func(a model.Access) {
		o := l.machine.Heap.Find(a.Addr)
		if o == nil || o.Type == nil {
			return
		}
		n := node{o.Index, int(o.Offset(a.Addr) / o.Type.Size())}
		if latest, seen := visitsAtTouch[n]; !seen {
			call.count, call.per = call.count+1, call.per+1
		} else if call.count-latest > nodesInHand {
			call.count++
			if revisits++; revisits == nodesInHand {
				call.site = sched.Here()
			}
		}
		visitsAtTouch[n] = call.count
	})
	return func() (ended reading) {
		ended, call, revisits = call, reading{}, 0
		clear(visitsAtTouch)
		return ended
	}
}
