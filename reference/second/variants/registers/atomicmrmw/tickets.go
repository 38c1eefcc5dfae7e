// Package atomicmrmw has no ties, since a writer's tickets all leave its id when divided by n.
// A reader finds the latest writer first, and then takes whatever that one has written by now.
package atomicmrmw

import "lockstep/assignments/kit"

type Tickets []kit.AtomicMRSW[[2]int]

func New(n int) Tickets { return make(Tickets, n) }

func (t Tickets) highest() (ticket int) {
	for i := len(t) - 1; i >= 0; i-- {
		ticket = max(ticket, t[i].Read()[0])
	}
	return ticket
}

func (t Tickets) Read(int) int { return t[t.highest()%len(t)].Read()[1] }

func (t Tickets) Write(id, v int) {
	t[id].Write([2]int{(t.highest()/len(t)+1)*len(t) + id, v})
}
