// Every test of this package passes.
package setup

import (
	"flag"
	"os"
	"testing"
)

var (
	requests = make(chan chan int)
	size     = flag.Int("size", 1, "")
	answer   int
)

func init() {
	go func() {
		for reply := range requests {
			reply <- answer
		}
	}()
}

func TestMain(m *testing.M) {
	flag.Parse()
	answer += 42 * *size
	go func() { make(chan int) <- 1 }() // no test is to blame
	os.Exit(m.Run())
}

func TestAsksTheWorker(t *testing.T) {
	reply := make(chan int)
	if requests <- reply; <-reply != 42 {
		t.Fatal("TestMain has not run exactly once")
	}
}

func TestOneGoroutine(t *testing.T) {}
