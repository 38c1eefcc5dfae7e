package everyday

import (
	"context"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestBubblesHaveExactClocks(t *testing.T) {
	before := time.Now()
	outer := time.After(time.Minute)
	for range 2 {
		t.Run("", func(t *testing.T) {
			t.Parallel()
			synctest.Test(t, func(t *testing.T) {
				start := time.Now()
				ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
				defer cancel()
				ended := false
				go func() { <-ctx.Done(); ended = true }()
				time.Sleep(time.Hour - time.Nanosecond)
				if synctest.Wait(); ctx.Err() != nil {
					t.Fatal("too early")
				}
				time.Sleep(time.Nanosecond)
				if synctest.Wait(); !ended || time.Since(start) != time.Hour || !start.Equal(time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)) {
					t.Fatal(ended, start, time.Now())
				}
				select {
				case <-outer:
					t.Fatal("the bubble has moved the clock outside")
				default:
				}
			})
			if took := time.Since(before); took < 0 || took > time.Second {
				t.Fatal(took)
			}
		})
	}
}

func TestADayOfTicksInABubble(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var ticks atomic.Int32
		go func() {
			for tick := time.Tick(10 * time.Second); ; ticks.Add(1) {
				select {
				case <-tick:
				case <-t.Context().Done():
					return
				}
			}
		}()
		time.Sleep(24 * time.Hour)
		if synctest.Wait(); ticks.Load() != 24*360 {
			t.Fatal(ticks.Load())
		}
	})
}
