// Package assign is Herlihy's consensus protocol for two threads and (2,3)-assignment (1991).
package assign

import (
	"sync/atomic"

	"lockstep/assignments/kit"
)

// Thread 0 writes fields 0 and 1, and thread 1 writes fields 2 and 1.
const shared = 1

// Protocol lets threads 0 and 1 agree on one value.
type Protocol struct {
	proposed [2]atomic.Int64
	marks    kit.Assign23[int] // 0, or a thread's id plus 1
}

// New returns a protocol in which nobody has proposed yet.
func New(int) *Protocol { return new(Protocol) }

// Decide returns the proposal of the thread that assigns first.
func (p *Protocol) Decide(id, v int) int {
	mark, own, other := id+1, 2*id, 2-2*id
	p.proposed[id].Store(int64(v))
	p.marks.Assign(mark, mark, own, shared)
	if p.marks.Read(other) == 0 {
		return v // The other thread has yet to assign.
	}
	if p.marks.Read(shared) != mark {
		return v // Both have, and the later one overwrote the shared field.
	}
	return int(p.proposed[1-id].Load())
}
