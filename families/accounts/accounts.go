// Package accounts is the family of banks, which move money between accounts and add accounts up.
package accounts

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/families"
	"lockstep/hardware/cost"
)

// Bank has accounts that are numbered from 0, and hold 100 each at first.
type Bank interface {
	Transfer(from, to, amount int) bool
	Total(first, last int) int
}

const (
	transfer history.Method = iota
	total
)

const opening, mostAccounts = 100, 300

var account = checker.Between(0, mostAccounts-1)

// Object describes a bank.
var Object = checker.Object[Bank]{
	Name: "bank", Size: checker.Between(1, mostAccounts).Counting("accounts"),
	Model: func(accounts int) Bank { return &model{slices.Repeat([]int{opening}, accounts)} },
	Ops: []checker.Op[Bank]{
		transfer: checker.Ask3("Transfer", Bank.Transfer, account, account, checker.Amount(1, opening*mostAccounts)).ReadsIfFalse(),
		total:    checker.Ask2("Total", Bank.Total, account, account).Reads(),
	},
	Scenarios: checker.Scenarios{Generate: generate, Sequential: sequential, Valid: valid},
	Overdue: func(*history.Spec, history.History) (string, bool) {
		return "Every call, Total included, must take its locks in one and the same order, and none of them twice.", true
	},
}

// Bind grades the solution that newBank makes.
func Bind[B Bank](newBank func(accounts int) B) families.Family {
	return families.Family{
		Target:   Object.Bind(func(accounts int) Bank { return newBank(accounts) }),
		Promises: []checker.Promise{everyPairParallel(), cost.Local(pairs())},
	}
}

type model struct{ balances []int }

func (m *model) Transfer(from, to, amount int) bool {
	if m.balances[from] < amount {
		return false
	}
	m.balances[from] -= amount
	m.balances[to] += amount
	return true
}

func (m *model) Total(first, last int) (sum int) {
	for _, balance := range m.balances[first : last+1] {
		sum += balance
	}
	return sum
}

func (m *model) Describe() string { return fmt.Sprint("held ", m.balances) }

// pairs are transfers on four accounts: side by side, crossed, nested, and a power of two apart.
func pairs() (all []checker.Scenario) {
	for _, a := range [][4]int{{0, 1, 2, 3}, {0, 2, 1, 3}, {3, 0, 1, 2}, {0, 1, 256, 257}} {
		all = append(all, checker.Scenario{
			Size:    slices.Max(a[:]) + 1,
			Threads: [][]history.Op{{gen.Call(0, transfer, a[0], a[1], 10)}, {gen.Call(1, transfer, a[2], a[3], 20)}},
			After:   audit(a[:2]),
		})
	}
	return all
}

// everyPairParallel asks more than [progress.Parallel], for which one pair is enough.
func everyPairParallel() checker.Promise {
	p := progress.Parallel(nil)
	p.Judge = func(t checker.Trial) (all checker.Result, err error) {
		for _, pair := range pairs() {
			one, err := progress.Parallel([]checker.Scenario{pair}).Judge(t)
			if one.Runs, one.Measured = one.Runs+all.Runs, max(one.Measured, all.Measured); err != nil || one.Failure != nil {
				return one, err
			}
			all = one
		}
		return all, nil
	}
	return p
}

// call keeps to a few accounts. Its amounts are such that two may each fit, and not both.
func call(r *rand.Rand, thread int, among []int) history.Op {
	at := r.Perm(len(among))
	a, b := among[at[0]], among[at[len(at)-1]]
	if gen.OneIn(r, 8) {
		b = a
	}
	if gen.OneIn(r, 3) {
		return gen.Call(thread, total, min(a, b), max(a, b))
	}
	return gen.Call(thread, transfer, a, b, gen.Pick(r, 1, 7, 30, 60, 60, opening, opening+1))
}

func calls(r *rand.Rand, count int, among []int) []history.Op {
	return gen.Times(count, func(int) history.Op { return call(r, 0, among) })
}

func audit(among []int) []history.Op {
	return gen.Times(len(among), func(i int) history.Op { return gen.Call(0, total, among[i], among[i]) })
}

func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	s := checker.Scenario{Size: gen.Pick(r, 2, 2, 3, 3, 3, 4, 5), Endless: shape.Endless}
	among := r.Perm(s.Size)
	if shape.Threads*shape.Calls <= 6 && gen.OneIn(r, 64) { // code may lock a long range in parts
		s.Size = gen.Pick(r, 20, 40, 70)
		among = []int{0, r.IntN(s.Size), s.Size - 1}
	}
	s.Before = calls(r, shape.Age(r), among)
	s.Threads = gen.Scripts(r, shape, func(thread, _ int) history.Op { return call(r, thread, among) })
	s.After = audit(among)
	return s
}

func sequential(r *rand.Rand) (scenarios []checker.Scenario) {
	for _, size := range []int{2, 1, 3, 5, 8, 65, mostAccounts} {
		for _, count := range []int{4, 12, 30, 300} {
			among := []int{0, r.IntN(size), r.IntN(size), size - 1}
			scenarios = append(scenarios, gen.Alone(size, calls(r, count, among), audit(among)))
		}
	}
	rich := checker.Scenario{Size: mostAccounts}
	for a := 1; a < mostAccounts; a++ { // all the money moves along
		rich.Before = append(rich.Before, gen.Call(0, transfer, a-1, a, a*opening), gen.Call(0, total, a, a))
	}
	return append(scenarios, rich)
}

func valid(s checker.Scenario) bool {
	return !s.Any(func(op history.Op) bool {
		return max(op.Args[0], op.Args[1]) >= s.Size || op.Method == total && op.Args[0] > op.Args[1]
	})
}
