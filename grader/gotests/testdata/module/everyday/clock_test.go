// Every test of this package passes.
package everyday

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

func TestSleepLetsAGoroutineSettle(t *testing.T) {
	for _, nap := range []time.Duration{time.Millisecond, 100 * time.Millisecond} {
		var n atomic.Int32
		go func() {
			for range 20 {
				n.Add(1)
			}
		}()
		time.Sleep(nap)
		if n.Load() != 20 {
			t.Fatal(n.Load())
		}
	}
}

func TestTimeoutGuardsLongWork(t *testing.T) {
	done := make(chan bool)
	go func() {
		var mu sync.Mutex
		for range 50_000 {
			mu.Lock()
			mu.Unlock()
		}
		close(done)
	}()
	select {
	case <-done:
	case <-time.After(5 * time.Second):
		t.Fatal("timed out")
	}
}

func TestManyTimeoutsThatNobodyStops(t *testing.T) {
	ch := make(chan int)
	go func() {
		for i := range 1500 {
			ch <- i
		}
	}()
	for range 1500 {
		select {
		case <-ch:
		case <-time.After(time.Second):
			t.Fatal("timed out")
		}
	}
}

func TestStressForAWhile(t *testing.T) {
	var stop atomic.Bool
	var ops atomic.Int64
	var wg sync.WaitGroup
	for range 3 {
		wg.Go(func() {
			for !stop.Load() {
				ops.Add(1)
			}
		})
	}
	time.Sleep(3 * time.Second)
	stop.Store(true)
	wg.Wait()
	if ops.Load() == 0 {
		t.Fatal("no work was done")
	}
}

func TestPollTheClock(t *testing.T) {
	var done atomic.Bool
	time.AfterFunc(50*time.Millisecond, func() { done.Store(true) })
	for start := time.Now(); !done.Load(); runtime.Gosched() {
		if time.Since(start) > time.Second {
			t.Fatal("timed out")
		}
	}
	for start := time.Now(); time.Since(start) < time.Second; {
	}
}

func TestTicksAreOnTime(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 105*time.Millisecond)
	defer cancel()
	start, ticks := time.Now(), make(chan int)
	go func() {
		ticker := time.NewTicker(10 * time.Millisecond)
		defer ticker.Stop()
		for n := 0; ; n++ {
			select {
			case <-ticker.C:
			case <-ctx.Done():
				ticks <- n
				return
			}
		}
	}()
	if n, took := <-ticks, time.Since(start); n != 10 || took < 105*time.Millisecond || took > 110*time.Millisecond {
		t.Fatal(n, took)
	}
}

func TestWatchdogThatNobodyStops(t *testing.T) {
	time.AfterFunc(time.Second, func() { panic("too slow") })
	go func() {
		time.Sleep(2 * time.Second)
		t.Error("too slow")
	}()
}

func TestYieldsLetAGoroutineSettle(t *testing.T) {
	var n atomic.Int32
	go n.Add(1)
	for range 10 {
		runtime.Gosched()
	}
	if n.Load() != 1 {
		t.Fatal("it has not run")
	}
}

func TestTimerThatIsDueHasFired(t *testing.T) {
	go func() {}()
	timer, ticker := time.NewTimer(time.Second), time.NewTicker(time.Second)
	defer ticker.Stop()
	time.Sleep(time.Second)
	for i, due := range []<-chan time.Time{timer.C, ticker.C, time.After(0)} {
		select {
		case <-due:
		default:
			t.Fatal(i)
		}
	}
	start := time.Now()
	if <-ticker.C; time.Since(start).Round(time.Millisecond) != time.Second {
		t.Fatal(time.Since(start))
	}
}
