// Package sequential has a later item leave first.
package sequential

// New returns the history.
func New() string {
	return `
		q = queue
		A q.enq(x)
		A q: void
		B q.enq(y)   # after x in time, but by another thread
		B q: void
		A q.deq()
		A q: y
	`
}
