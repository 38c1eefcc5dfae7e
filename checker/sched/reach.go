package sched

import "cmp"

// Block numbers a straight stretch of the solution's code. Rewritten code reports those that it enters.
type Block = uint16

var (
	hasEntered [1 << 16]bool
	entered    []Block
)

// Enter reports that a block is about to run.
func Enter(b Block) {
	if !hasEntered[b] {
		hasEntered[b], entered = true, append(entered, b)
	}
}

// Entered lists the blocks that have run, in the order in which they first did.
func Entered() []Block { return entered }

// ForgetEntered empties [Entered], and gives what it held.
func ForgetEntered() (were []Block) {
	for _, b := range entered {
		hasEntered[b] = false
	}
	were, entered = entered, nil
	return were
}

// MaxGuards bounds the numbers of guards.
const MaxGuards = 1 << 12

// Guard is a comparison of two integers that a branch depends on.
type Guard struct {
	// Operands are those that have come nearest to each other.
	Operands [2]int
	Varied   [2]bool
	// Settled says that it has come out both ways. Until then, it keeps some code from running.
	Settled bool

	seen, outcome, listed bool
	gap                   uint64
}

var (
	guards [MaxGuards]Guard
	nearer []*Guard
)

// Orders is the results of [cmp.Compare] for which a comparison is true.
type Orders uint8

// The orders.
const (
	Less Orders = 1 << iota
	Equal
	Greater
)

type integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

// Compare is [cmp.Compare] for the operands of a guard.
func Compare[T integer](guard int, holdsFor Orders, x, y T) int {
	order := cmp.Compare(x, y)
	if g := &guards[guard]; !g.Settled {
		g.see(holdsFor>>(order+1)&1 != 0, order, int(x), int(y))
	}
	return order
}

func (g *Guard) see(outcome bool, order, x, y int) {
	gap := uint64(order * (x - y))
	if g.seen {
		g.Settled = outcome != g.outcome
		g.Varied = [2]bool{g.Varied[0] || x != g.Operands[0], g.Varied[1] || y != g.Operands[1]}
		if gap >= g.gap {
			return
		}
	}
	g.seen, g.outcome, g.gap, g.Operands = true, outcome, gap, [2]int{x, y}
	if !g.listed {
		g.listed, nearer = true, append(nearer, g)
	}
}

// TakeNearer lists the guards whose operands have come nearer since the last call.
func TakeNearer() (taken []*Guard) {
	for _, g := range nearer {
		g.listed = false
	}
	taken, nearer = nearer, nil
	return taken
}

// ForgetGuards starts all guards afresh.
func ForgetGuards() { guards, nearer = [MaxGuards]Guard{}, nil }
