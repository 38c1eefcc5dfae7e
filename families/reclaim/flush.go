package reclaim

import (
	"math/rand/v2"

	"lockstep/checker/gen"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// flush is a strategy for three threads that free nodes in batches. It plays one scene again and again.
// An early thread stops inside a call, a late one does too, and the third makes calls before or after
// that. The early one may then leave, and with it what kept a node safe. Last, one thread makes
// enough calls to fill a batch and free it, while the late one still stands.
type flush struct {
	rand  *rand.Rand
	calls int // the most that fill a batch
	moves []move
	until sched.Position // of the first move, once it has begun
}

// move is one turn. It ends after so many calls, or as soon as the thread should stop.
type move struct {
	thread sched.ThreadID
	calls  int
	stop   func(*sched.Thread) bool // may be nil
}

func afterSteps(steps int) func(*sched.Thread) bool {
	return func(t *sched.Thread) bool { return t.Position().Step >= steps }
}

// halfDone stops just after a read-modify-write that has changed its word.
func halfDone() func(*sched.Thread) bool {
	updates := false
	return func(t *sched.Thread) bool {
		if call := t.Call(); updates && call.LastWrite > 0 && call.LastWrite == call.LastStep {
			return true
		}
		kind, _ := t.Next()
		updates = kind == sched.Update
		return false
	}
}

// reaching stops just before a step on a node, or a read-modify-write.
func reaching(t *sched.Thread) bool {
	kind, word := t.Next()
	return kind == sched.Update || word != nil && sched.InLiveNode((*byte)(word.Addr()))
}

func (f *flush) Begin() bool {
	f.moves, f.until = nil, sched.Position{}
	return true
}

func (f *flush) scene() []move {
	const shortCall, longCall = 7, 20 // steps
	r, ids := f.rand, gen.Shuffled(f.rand, []sched.ThreadID{1, 2, 3})
	early, late, third := ids[0], ids[1], ids[2]
	batch := func() int { return f.calls/2 + r.IntN(f.calls/2) }
	anywhere := func() func(*sched.Thread) bool { return afterSteps(1 + r.IntN(shortCall)) }
	stops := move{early, 1, gen.Pick(r, anywhere(), halfDone(), halfDone(), reaching)}
	if gen.OneIn(r, 4) { // inside a rare, long call, such as one that scans
		stops = move{early, f.calls, afterSteps(shortCall + r.IntN(longCall-shortCall)>>r.IntN(3))}
	}
	between := []move{{third, gen.Pick(r, 1, 1, 1, 2, batch(), batch()), nil}, {late, 1, gen.Pick(r, anywhere(), reaching, reaching)}}
	moves := append([]move{stops}, gen.Shuffled(r, between)...)
	if !gen.OneIn(r, 6) {
		moves = append(moves, move{early, 1, nil})
	}
	return append(moves, move{gen.Pick(r, early, third), batch(), nil}, move{late, 1, nil}, move{early, 1, nil})
}

func (f *flush) Pick(r *sched.Run) sched.ThreadID {
	for ; len(r.Awake()) > 1; f.moves, f.until = f.moves[1:], (sched.Position{}) {
		if len(f.moves) == 0 {
			f.moves = f.scene()
		}
		m := f.moves[0]
		if int(m.thread) >= len(r.Threads()) {
			break
		}
		t := r.Thread(m.thread)
		if f.until.Call == 0 {
			f.until.Call = t.Position().Call + m.calls
		}
		if t.Awake() && t.Position().Before(f.until) && (m.stop == nil || !m.stop(t)) {
			if m.stop == nil {
				r.Keep(f.until)
			}
			return t.ID
		}
	}
	return search.Done
}
