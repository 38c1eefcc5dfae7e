// Package bank is the family of banks: it says what their methods are, and what those must do.
// Students get a copy of it.
package bank

import (
	"fmt"

	"lockstep/checker"
	"lockstep/families"
)

// Bank has the methods of the starter.
type Bank interface {
	Transfer(from, to, amount int) bool
	Balance(account int) int
}

var account = checker.Between(0, 2)

// object gives each method with the values that its arguments take. The checker draws the calls.
var object = checker.Object[Bank]{
	Name:  "bank",
	Model: func(int) Bank { return &model{balances: []int{10, 10, 10}} },
	Ops: []checker.Op[Bank]{
		checker.Ask3("Transfer", Bank.Transfer, account, account, checker.Amount(1, 12)),
		checker.Ask1("Balance", Bank.Balance, account),
	},
}

// Bind is called with a solution's New.
func Bind[B Bank](newBank func() B) families.Family {
	return families.Family{Target: object.Bind(func(int) Bank { return newBank() })}
}

// model is a bank for one thread. A solution is right if its calls could have been made on the
// model, one at a time.
type model struct{ balances []int }

func (m *model) Transfer(from, to, amount int) bool {
	if m.balances[from] < amount {
		return false
	}
	m.balances[from] -= amount
	m.balances[to] += amount
	return true
}

func (m *model) Balance(account int) int { return m.balances[account] }

// Describe follows "the bank" in a finding.
func (m *model) Describe() string { return fmt.Sprint("held ", m.balances) }
