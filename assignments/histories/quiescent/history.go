// Package quiescent is a history that is quiescently and not sequentially consistent.
// The handout is ../README.md.
package quiescent

// New returns the history, with a line for each object, call and response.
func New() string {
	// TODO: This one meets both conditions. When may two calls of one thread change places?
	return `
		q = queue
		A q.enq(x)
		A q: void
		A q.deq()
		A q: x
	`
}
