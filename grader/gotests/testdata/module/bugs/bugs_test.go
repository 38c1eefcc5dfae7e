// Each test is named for the kind of its finding, whose line ends in "// here".
package bugs

import (
	"context"
	"os"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func expect(t *testing.T, got, want int32) {
	t.Helper()
	if got != want {
		t.Fatalf("got %d, want %d", got, want)
	}
}

func TestAssertionLostUpdate(t *testing.T) {
	os.WriteFile("litter", nil, 0o600)
	t.Cleanup(func() { os.Remove("litter") })
	var n atomic.Int32
	var wg sync.WaitGroup
	for range 2 {
		wg.Go(func() { n.Store(n.Load() + 1) })
	}
	wg.Wait()
	expect(t, n.Load(), 2) // here
}

func TestAssertionEventsDueTogether(t *testing.T) {
	ready := make(chan bool, 1)
	go func() { time.Sleep(99 * time.Millisecond); ready <- true }()
	select {
	case <-ready:
	case <-time.After(100 * time.Millisecond):
		t.Error("timed out") // here
	}
}

func TestAssertionAfterAStress(t *testing.T) {
	var stop atomic.Bool
	var inside, most atomic.Int32
	var wg sync.WaitGroup
	for range 2 {
		wg.Go(func() {
			for !stop.Load() {
				if inside.Load() == 0 {
					most.Or(inside.Add(1))
					inside.Add(-1)
				}
			}
		})
	}
	time.Sleep(10 * time.Millisecond)
	stop.Store(true)
	wg.Wait()
	expect(t, most.Load(), 1) // here
}

func TestPanicSendAfterClose(t *testing.T) {
	ch := make(chan int, 1)
	go func() {
		ch <- 1 // here
	}()
	go close(ch)
}

func TestPanicLogAfterTheEnd(t *testing.T) {
	go func() {
		t.Log("late") // here
	}()
}

func TestRaceDespiteASleep(t *testing.T) {
	n := 0
	go func() { n++ }()
	time.Sleep(time.Second)
	n++ // here
}

func TestRaceOfParallelSubtests(t *testing.T) {
	n := 0
	for range 2 {
		t.Run("", func(t *testing.T) {
			t.Parallel()
			n++ // here
		})
	}
}

func TestRaceOfAddAndWait(t *testing.T) {
	var wg sync.WaitGroup
	go func() {
		wg.Add(1)
		wg.Done()
	}()
	wg.Wait() // here
}

func TestDeadlockOfTwoLocks(t *testing.T) {
	var a, b sync.Mutex
	both := func(first, second *sync.Mutex) {
		first.Lock()
		second.Lock() // here
		second.Unlock()
		first.Unlock()
	}
	go both(&a, &b)
	both(&b, &a)
}

func TestDeadlockBesideATicker(t *testing.T) {
	go func() {
		for range time.Tick(10 * time.Millisecond) {
		}
	}()
	<-make(chan int) // here
}

func TestDeadlockOfASpinner(t *testing.T) {
	var flag atomic.Bool
	go flag.Store(false)
	flag.Store(true)
	time.Sleep(time.Millisecond)
	for !flag.Load() { // here
	}
}

func TestLeakOnASend(t *testing.T) {
	result := make(chan int)
	go func() {
		time.Sleep(time.Second)
		result <- 1 // here
	}()
	select {
	case <-result:
	case <-time.After(time.Millisecond):
	}
}

func TestLeakInSomeSchedules(t *testing.T) {
	wake := make(chan bool)
	go func() {
		<-wake // here
	}()
	select {
	case wake <- true:
	default:
	}
}

func TestLeakOfAContext(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	_ = cancel
	go func() {
		<-ctx.Done() // here
	}()
}

func TestLeakOfAGenerator(t *testing.T) {
	numbers, stop := make(chan int), make(chan struct{})
	go func() {
		for {
			select { // here
			case numbers <- 1:
			case <-stop:
				return
			}
		}
	}()
	<-numbers
}

func TestLeakWaitingForAChildThatIsGone(t *testing.T) {
	go func() {
		done := make(chan bool)
		go func(chan bool) {}(done)
		<-done // here
	}()
}

func TestRaceThatAShortSleepHides(t *testing.T) {
	var ready atomic.Bool
	n := 0
	go func() { n++; ready.Store(true) }()
	time.Sleep(time.Millisecond)
	ready.Load()
	n++ // here
}

func TestAssertionAfterALongLoopAlone(t *testing.T) {
	var n, seen atomic.Int32
	var wg sync.WaitGroup
	wg.Go(func() { seen.Store(n.Load()) })
	for range 10_000 {
		n.Add(1)
	}
	wg.Wait()
	expect(t, seen.Load()/10_000, 0) // here
}

func TestDeadlockOfASpinnerOverASlice(t *testing.T) {
	flags := make([]atomic.Bool, 3)
	for set := false; !set; {
		for i := range flags {
			set = set || flags[i].Load() // here
		}
	}
}

func TestLeakFromABubble(t *testing.T) {
	synctest.Test(t, func(*testing.T) {
		go func() {
			time.Sleep(time.Second) // here
		}()
	})
}
