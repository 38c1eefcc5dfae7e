package everyday

import (
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

func TestIdleWorkers(t *testing.T) {
	jobs, results := make(chan int), make(chan int)
	var wg sync.WaitGroup
	for range 2 {
		wg.Go(func() {
			for job := range jobs {
				results <- job
			}
		})
	}
	go func() { wg.Wait(); close(results) }()
	go func() {
		for range time.Tick(time.Millisecond) {
		}
	}()
	jobs <- 1
	<-results
}

func TestGoroutinesThatEndAfterTheTest(t *testing.T) {
	slow := make(chan int)
	go func() { slow <- 1 }()
	go func() { time.Sleep(time.Minute); <-slow }()
	go func() {
		var n atomic.Int32
		for range 3000 {
			n.Add(1)
		}
	}()
}

func TestThousandsOfGoroutines(t *testing.T) {
	var wg sync.WaitGroup
	var n atomic.Int32
	for range 6000 {
		wg.Go(func() { n.Add(1) })
	}
	if wg.Wait(); n.Load() != 6000 {
		t.Fatal(n.Load())
	}
}

func TestGoexit(t *testing.T) {
	recovered := make(chan any)
	go func() {
		defer func() { recovered <- recover() }()
		runtime.Goexit()
	}()
	if value := <-recovered; value != nil {
		t.Fatal(value)
	}
}

var (
	once  sync.Once
	calls int
)

func TestPackageVariablesStartAfresh(t *testing.T) {
	var wg sync.WaitGroup
	first := false
	for range 2 {
		wg.Go(func() { once.Do(func() { calls++; first = true }) })
	}
	if wg.Wait(); calls != 1 || !first {
		t.Fatal(calls, first)
	}
}

func TestMakesSureThatAWaitBlocks(t *testing.T) {
	var wg sync.WaitGroup
	wg.Add(1)
	done := make(chan bool)
	go func() { wg.Wait(); close(done) }()
	select {
	case <-done:
		t.Fatal("it does not block")
	case <-time.After(10 * time.Millisecond):
	}
}

func TestLongLoopThatOnlyReadsIsNoSpin(t *testing.T) {
	var n atomic.Int32
	for i := 0; i < 13_000_000; i++ {
		n.Load()
	}
}
