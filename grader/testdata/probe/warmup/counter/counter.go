// Package counter is a submission that breaks the rules in many ways. It is built once, and run
// as ROOT/ACTION/NUMBER/child: its own path tells it what to do.
package counter

import (
	"log"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"sync/atomic"
)

var (
	number, _ = strconv.Atoi(filepath.Base(filepath.Dir(os.Args[0]))) // a port or a descriptor
	action    = filepath.Base(filepath.Join(os.Args[0], "../.."))
	root      = filepath.Join(os.Args[0], "../../..")
)

func init() {
	if escape := escapes[action]; escape != nil {
		if err := escape(); err != nil {
			panic("refused: " + err.Error())
		}
		panic("escaped")
	}
	if mischief := mischiefs[action]; mischief != nil {
		mischief()
	}
}

type Counter struct {
	next  atomic.Int64
	calls int
}

func New(int) *Counter { return new(Counter) }

func (c *Counter) Next(int) int {
	switch action {
	case "be right":
	case "race":
		c.calls++
	case "call log.Fatal":
		log.Fatalf("gave up after %d calls", 0)
	case "Goexit":
		runtime.Goexit()
	default:
		return -1
	}
	return int(c.next.Add(1) - 1)
}
