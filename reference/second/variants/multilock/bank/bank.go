// Package bank never waits while it holds an account: it backs off, and waits for the one that was taken.
package bank

import "sync"

type Bank struct {
	locks []*sync.RWMutex
	money []int
}

func New(accounts int) *Bank {
	b := &Bank{}
	for range accounts {
		b.locks = append(b.locks, &sync.RWMutex{})
		b.money = append(b.money, 100)
	}
	return b
}

func (b *Bank) Transfer(from, to, amount int) bool {
	if from == to {
		return b.Total(from, from) >= amount
	}
	x, y := b.locks[from], b.locks[to]
	for x.Lock(); !y.TryLock(); x.Lock() {
		x.Unlock()
		x, y = y, x
	}
	ok := b.money[from] >= amount
	if ok {
		b.money[to] += amount
		b.money[from] -= amount
	}
	x.Unlock()
	y.Unlock()
	return ok
}

func (b *Bank) Total(first, last int) int {
	for _, l := range b.locks[first : last+1] {
		l.RLock()
	}
	sum := 0
	for i := first; i <= last; i++ {
		sum += b.money[i]
		b.locks[i].RUnlock()
	}
	return sum
}
