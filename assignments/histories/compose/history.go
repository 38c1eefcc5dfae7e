// Package compose is a history that is sequentially consistent on each object, and not as a whole.
// The handout is ../README.md.
package compose

// New returns the history, with a line for each object, call and response.
func New() string {
	// TODO: One order serves both of these queues. How can each rule out what the other needs?
	return `
		p = queue
		q = queue
		A p.enq(x)
		A p: void
		B q.enq(y)
		B q: void
	`
}
