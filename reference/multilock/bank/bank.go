// Package bank has a lock for each account.
package bank

import "sync"

type account struct {
	mu      sync.Mutex
	balance int
}

// Bank takes locks in rising order, so no calls wait in a circle. It releases none before it has
// all, so a call takes effect as it gets its last.
type Bank struct {
	accounts []account
}

// New returns a bank whose accounts hold 100 each.
func New(accounts int) *Bank {
	b := &Bank{make([]account, accounts)}
	for i := range b.accounts {
		b.accounts[i].balance = 100
	}
	return b
}

// Transfer moves the amount, unless from holds less.
func (b *Bank) Transfer(from, to, amount int) bool {
	low, high := &b.accounts[min(from, to)], &b.accounts[max(from, to)]
	low.mu.Lock()
	defer low.mu.Unlock()
	if high != low {
		high.mu.Lock()
		defer high.mu.Unlock()
	}
	if b.accounts[from].balance < amount {
		return false
	}
	b.accounts[from].balance -= amount
	b.accounts[to].balance += amount
	return true
}

// Total adds up the accounts first to last.
func (b *Bank) Total(first, last int) (sum int) {
	for i := first; i <= last; i++ {
		b.accounts[i].mu.Lock()
		defer b.accounts[i].mu.Unlock()
		sum += b.accounts[i].balance
	}
	return sum
}
