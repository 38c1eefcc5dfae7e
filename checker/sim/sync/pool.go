package sync

import "lockstep/checker/sched"

// Pool stands in for the standard Pool. It always hands out the latest item that was put in,
// since early reuse is what shows bugs.
type Pool struct {
	_     uintptr // its word, which the checker may overwrite, so it must be no part of a pointer
	items []pooled

	New func() any
}

type pooled struct {
	value any
	owner sched.ThreadID
	put   sched.Stamp
}

func (p *Pool) Put(value any) {
	if value == nil {
		return
	}
	w := p.step()
	if sched.Tracing() {
		sched.Describe("Put(" + sched.Show(value) + ")")
	}
	item := pooled{value: value, owner: sched.PoolOwner()}
	item.put.Release()
	p.items = append(p.items, item)
	w.Changed()
}

func (p *Pool) Get() any {
	w := p.step()
	if len(p.items) == 0 || p.items[len(p.items)-1].owner != sched.PoolOwner() {
		sched.Describe("Get() finds nothing")
		if create := *sched.Read(&p.New); create != nil {
			return create()
		}
		return nil
	}
	item := p.items[len(p.items)-1]
	p.items = p.items[:len(p.items)-1]
	if sched.Tracing() {
		sched.Describe("Get() → " + sched.Show(item.value))
	}
	item.put.Acquire()
	w.Changed()
	return item.value
}

func (p *Pool) step() *sched.Word {
	w := step(sched.Update, p)
	w.PerCore = true
	return w
}
