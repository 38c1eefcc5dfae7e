// Package sequential is a history that is sequentially consistent and not linearizable.
// The handout is ../README.md.
package sequential

// New returns the history, with a line for each object, call and response.
func New() string {
	// TODO: This one is linearizable. What may a thread miss without breaking its own order?
	return `
		q = queue
		A q.enq(x)
		A q: void
		B q.deq()
		B q: x
	`
}
