// Package bank moves money between accounts, and adds them up. The handout is ../README.md.
package bank

// Bank is for any number of threads.
type Bank struct {
	// TODO: a balance and a lock for each account.
}

// New returns a bank with the accounts 0 to accounts-1, each of which holds 100.
func New(accounts int) *Bank {
	panic("TODO: implement New (about 5 lines)")
}

// Transfer moves the amount and returns true, unless from holds less. The accounts may be the same.
func (b *Bank) Transfer(from, to, amount int) bool {
	// You hold one account and want the other. What if its holder wants yours?
	panic("TODO: implement Transfer (about 12 lines)")
}

// Total returns what the accounts first to last held together at one moment.
func (b *Bank) Total(first, last int) int {
	// Can money move from an account that you have counted to one that you have not?
	panic("TODO: implement Total (about 7 lines)")
}
