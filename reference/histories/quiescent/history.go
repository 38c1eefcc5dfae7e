// Package quiescent has one long call keep the queue from coming to rest.
package quiescent

// New returns the history.
func New() string {
	return `
		q = queue
		B q.enq(z)   # stays open across both calls of A
		A q.enq(x)
		A q: void
		A q.enq(y)
		A q: void
		B q: void
		A q.deq()
		A q: y
	`
}
