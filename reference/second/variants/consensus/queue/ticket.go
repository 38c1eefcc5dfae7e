// Package queue keeps the proposals in plain memory, and has one ticket where the textbook has two.
package queue

import "lockstep/assignments/kit"

type raffle struct {
	ticket *kit.Queue[struct{}]
	bids   []int
}

func New(n int) raffle {
	r := raffle{ticket: &kit.Queue[struct{}]{}, bids: make([]int, n)}
	r.ticket.Enqueue(struct{}{})
	return r
}

func (r raffle) Decide(me, bid int) int {
	r.bids[me] = bid
	if _, got := r.ticket.Dequeue(); !got {
		me ^= 1
	}
	return r.bids[me]
}
