// Package bank keeps all the balances in one array, and replaces that whole.
package bank

import "sync/atomic"

// Bank has three accounts. Invariant: a published array never changes.
type Bank struct{ balances atomic.Pointer[[3]int] }

// New makes a bank with 10 in each account.
func New() *Bank {
	b := new(Bank)
	b.balances.Store(&[3]int{10, 10, 10})
	return b
}

// Transfer linearizes at the swap that succeeds, or at the load that finds too little.
func (b *Bank) Transfer(from, to, amount int) bool {
	for {
		before := b.balances.Load()
		if before[from] < amount {
			return false
		}
		after := *before
		after[from] -= amount
		after[to] += amount
		if b.balances.CompareAndSwap(before, &after) {
			return true
		}
	}
}

// Balance linearizes at its load.
func (b *Bank) Balance(account int) int { return b.balances.Load()[account] }
