package workload

import (
	"fmt"
	"math/rand/v2"

	"lockstep/checker"
	"lockstep/checker/history"
)

// Stealing has thread 0 push a batch of items and pop until none is left, while all the other
// threads steal. No item may be lost or doubled.
type Stealing struct {
	Name             string
	Push, Pop, Steal history.Method
}

const batch = 16

// Workload makes the workload that s describes. Its size is a capacity that a batch just fills.
func (s Stealing) Workload() Workload {
	return Workload{Name: s.Name, Size: func(int) int { return batch }, Begin: s.begin, WithKeys: s.streaming}
}

// handler counts the items that pass through one thread's hands.
type handler struct {
	_ padding
	Stealing
	id      int
	in, out tally
}

func (s Stealing) begin(_ checker.Instance, threads int, _ *rand.Rand) Run {
	handlers := make([]handler, threads)
	run := Run{Audit: func(checker.Instance) error { return auditHandlers(handlers) }}
	for id := range handlers {
		handlers[id] = handler{Stealing: s, id: id}
		run.Rounds = append(run.Rounds, handlers[id].round)
	}
	return run
}

// round does not count calls that find nothing, or idle thieves would make a slow owner look good.
func (h *handler) round(core Core) (operations int) {
	before := h.in.count + h.out.count
	if h.id == 0 {
		h.push(core.Call, batch)
		for range batch + 1 {
			if !h.take(core.Call, h.Pop) {
				break
			}
		}
	} else {
		const betweenSteals = 200
		h.take(core.Call, h.Steal)
		core.Work(betweenSteals)
	}
	return h.in.count + h.out.count - before
}

func (h *handler) push(object checker.Instance, items int) {
	for range items {
		item := h.in.count + 1
		object(history.Op{Thread: h.id, Method: h.Push, Args: history.Args{item}})
		h.in.add(item)
	}
}

func (h *handler) take(object checker.Instance, method history.Method) bool {
	result := object(history.Op{Thread: h.id, Method: method})
	if result.OK {
		h.out.add(result.Value)
	}
	return result.OK
}

// auditHandlers finds the deque empty, since the owner's rounds leave it so.
func auditHandlers(handlers []handler) error {
	in, out := handlers[0].in, tally{}
	for i := range handlers {
		out.merge(handlers[i].out)
	}
	if in != out {
		return fmt.Errorf("%d items were pushed, but the %d that came out are not the same ones", in.count, out.count)
	}
	return nil
}

// streaming keeps so many items in the deque, which never runs empty, while many more pass
// through it from bottom to top. One thread plays both parts.
func (s Stealing) streaming(items int) Workload {
	const smallest, perRound = 2, 64
	begin := func(object checker.Instance, _ int, _ *rand.Rand) Run {
		handlers := []handler{{Stealing: s}, {Stealing: s, id: 1}}
		owner, thief := &handlers[0], &handlers[1]
		owner.push(object, items)
		round := func(core Core) int {
			for range perRound {
				thief.take(core.Call, s.Steal)
				owner.push(core.Call, 1)
			}
			return 2 * perRound
		}
		return Run{Rounds: []Round{round}, Audit: func(object checker.Instance) error {
			for range items {
				owner.take(object, s.Pop)
			}
			return auditHandlers(handlers)
		}}
	}
	return Workload{Name: s.Name, Size: func(int) int { return smallest }, MaxThreads: 1, Begin: begin}
}
