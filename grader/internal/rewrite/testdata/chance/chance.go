// Package chance holds programs with several outcomes, all of which each case lists in order.
package chance

import (
	"fmt"
	"hash/maphash"
	"log"
	"maps"
	"math/rand"
	rand2 "math/rand/v2"
	"runtime"
	"sync"
	"time"
)

type Cases struct{}

func (Cases) MapOrder() (order string) { // want: abc | acb | bac | bca | cab | cba
	for key := range map[string]bool{"a": true, "b": true, "c": true} {
		order += key
	}
	return order
}

func (Cases) MapOfPointers() (order string) { // want: abc | acb | bac | bca | cab | cba
	type key struct{ p *[100]int }
	m := map[any]string{new(int): "a"}
	m[key{new([100]int)}] = "b"
	m[key{new([100]int)}] = "c"
	for value := range maps.Values(m) {
		order += value
	}
	return order
}

func (Cases) Select() int { // want: 1 | 2
	a, b := make(chan int, 1), make(chan int, 1)
	a <- 1
	select {
	case v := <-a:
		return v
	case b <- 0:
		return 2
	}
}

func (Cases) Timeout() string { // want: late | work
	done := make(chan int, 1)
	go func() { done <- 1 }()
	select {
	case <-done:
		return "work"
	case <-time.After(time.Second):
		return "late"
	}
}

func (Cases) Intn() int       { return rand.Intn(3) }                                // want: 0 | 1 | 2
func (Cases) Float() int      { return int(rand2.Float64() * 2) }                    // want: 0 | 1
func (Cases) Permuted() []int { return rand.Perm(2) }                                // want: [0 1] | [1 0]
func (Cases) Hash() uint64    { return maphash.String(maphash.MakeSeed(), "a") % 2 } // want: 0 | 1

func (Cases) WideNumbersDiffer() bool { // want: false
	other := make(chan uint64)
	go func() { other <- rand.Uint64() }()
	return rand.Uint64() == <-other
}

func (Cases) Machine() int { return runtime.NumCPU() + runtime.GOMAXPROCS(0) } // want: 8

func (Cases) PrintsEvaluateTheirArguments() (calls int) { // want: 5
	count := func() int { calls++; return calls }
	fmt.Println(count())
	fmt.Printf("%d", count())
	log.Print(count())
	log.Default().Println(count())
	println(count(), 1.5, "x")
	return calls
}

func (Cases) AnyWaiterMayWin() (order string) { // want: ab | ba
	var mu sync.Mutex
	var group sync.WaitGroup
	for _, name := range []string{"a", "b"} {
		group.Go(func() { mu.Lock(); order += name; mu.Unlock() })
	}
	group.Wait()
	return order
}

func (Cases) PoolReusesAtOnce() any { // want: 2
	var pool sync.Pool
	pool.Put(1)
	pool.Put(2)
	return pool.Get()
}
