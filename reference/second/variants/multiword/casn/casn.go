// Package casn follows the paper line by line, RDCSS included. Words are compared by content, as
// on a real machine, so a value that comes back cannot be told from one that stayed.
package casn

import (
	"sort"
	"sync/atomic"
)

const (
	undecided int32 = iota
	failed
	succeeded
)

// content is a number, or one of the two kinds of descriptor.
type content struct {
	n     int
	rdcss *rdcssDescriptor
	casn  *casnDescriptor
}

type rdcssDescriptor struct {
	status   *int32
	addr     *atomic.Value
	old, new content
}

type row struct{ index, old, new int }

type casnDescriptor struct {
	status int32
	rows   []row
}

type Array struct{ words []atomic.Value }

func New(n int) *Array {
	a := &Array{make([]atomic.Value, n)}
	for i := range n {
		a.words[i].Store(content{})
	}
	return a
}

// cas1 returns what the word held.
func cas1(addr *atomic.Value, old, new content) content {
	for {
		if held := addr.Load().(content); held != old || addr.CompareAndSwap(old, new) {
			return held
		}
	}
}

func rdcss(d *rdcssDescriptor) content {
	r := cas1(d.addr, d.old, content{rdcss: d})
	for r.rdcss != nil {
		finish(r.rdcss)
		r = cas1(d.addr, d.old, content{rdcss: d})
	}
	if r == d.old {
		finish(d)
	}
	return r
}

func finish(d *rdcssDescriptor) {
	if atomic.LoadInt32(d.status) == undecided {
		d.addr.CompareAndSwap(content{rdcss: d}, d.new)
	} else {
		d.addr.CompareAndSwap(content{rdcss: d}, d.old)
	}
}

func (a *Array) run(cd *casnDescriptor) bool {
	if atomic.LoadInt32(&cd.status) == undecided {
		status := succeeded
		for i := 0; i < len(cd.rows) && status == succeeded; i++ {
			addr, old := &a.words[cd.rows[i].index], content{n: cd.rows[i].old}
		retry:
			val := rdcss(&rdcssDescriptor{&cd.status, addr, old, content{casn: cd}})
			if val.casn != nil {
				if val.casn != cd {
					a.run(val.casn)
					goto retry
				}
			} else if val != old {
				status = failed
			}
		}
		atomic.CompareAndSwapInt32(&cd.status, undecided, status)
	}
	ok := atomic.LoadInt32(&cd.status) == succeeded
	for _, r := range cd.rows {
		final := content{n: r.old}
		if ok {
			final.n = r.new
		}
		a.words[r.index].CompareAndSwap(content{casn: cd}, final)
	}
	return ok
}

func (a *Array) CASN(indices, olds, news []int) bool {
	var rows []row
	for k := range indices {
		rows = append(rows, row{indices[k], olds[k], news[k]})
	}
	sort.Slice(rows, func(i, j int) bool { return rows[i].index < rows[j].index })
	return a.run(&casnDescriptor{rows: rows})
}

func (a *Array) Read(i int) int {
	for {
		switch c := a.words[i].Load().(content); {
		case c.rdcss != nil:
			finish(c.rdcss)
		case c.casn != nil:
			a.run(c.casn)
		default:
			return c.n
		}
	}
}
