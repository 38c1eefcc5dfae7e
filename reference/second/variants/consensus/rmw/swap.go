// Package rmw swaps the proposals themselves, and so needs no registers.
package rmw

import "sync/atomic"

type Agreement struct{ latest atomic.Value }

func New(n int) *Agreement { return &Agreement{} }

func (a *Agreement) Decide(_, mine int) int {
	if theirs, second := a.latest.Swap(mine).(int); second {
		return theirs
	}
	return mine
}
