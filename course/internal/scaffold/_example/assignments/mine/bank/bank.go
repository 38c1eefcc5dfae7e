// Package bank moves money between accounts without a lock.
package bank

// Bank has three accounts, numbered from 0.
type Bank struct{}

// New makes a bank with 10 in each account.
func New() *Bank {
	panic("TODO: implement New")
}

// Transfer moves an amount between accounts. If from holds too little, it returns false and changes nothing.
func (b *Bank) Transfer(from, to, amount int) bool {
	// Two accounts change. Which single step could change both?
	panic("TODO: implement Transfer (about 12 lines)")
}

// Balance returns what an account holds.
func (b *Bank) Balance(account int) int {
	panic("TODO: implement Balance")
}
