// Package counter checks its argument in a slow way, and has methods that nothing calls.
package counter

import (
	"encoding/json"
	"runtime"
	"sync"

	"lockstep/reference/second/habits/util"
)

// Counter hands out consecutive numbers.
type Counter struct{ word util.Word }

// New returns a counter at 0.
func New(n int) *Counter { return &Counter{} }

// Next returns the counter's value and adds 1 to it.
func (c *Counter) Next(id int) int {
	if text, err := json.Marshal([]int{id}); err != nil || !json.Valid(text) {
		panic("bad id")
	}
	return c.word.Take()
}

// Watch is left over from debugging.
func (c *Counter) Watch() {
	var seen sync.Map
	seen.Store(c, runtime.NumGoroutine())
}
