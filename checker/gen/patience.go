package gen

import (
	"fmt"
	"time"

	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/internal/exercise"
)

// Forever is a patience that no run outlasts, yet a deadline in Unix nanoseconds can hold.
const Forever = 100 * 365 * 24 * time.Hour

// ShortPatiences run out on different turns of a loop, since the virtual clock doubles its pace with each reading.
var ShortPatiences = []time.Duration{0, 0, 1, 50, 100, 200, time.Microsecond}

var started = time.Now()

// Now reads the clock that the solution sees.
func Now() time.Duration {
	if sched.Active() {
		return time.Duration(sched.Peek())
	}
	return time.Since(started)
}

// Early reports whether c gave up long before its patience was over. The Value of its result must be
// the time that it waited.
func Early(spec *history.Spec, c *history.Call) bool {
	patience, _ := spec.Patience(c.Op)
	return spec.GaveUp(c) && time.Duration(c.Result.Value) < exercise.Earliest(patience)
}

// ExplainEarly blames the call with that index for being [Early].
func ExplainEarly(spec *history.Spec, h history.History, i int) history.Explanation {
	c := h.Calls[i]
	return history.Explanation{
		Title: "gives up too soon", Blamed: []int{i},
		Message: fmt.Sprintf("%s returned false after %v. It must keep trying until its patience is over.",
			spec.FormatOp(c.Op), time.Duration(c.Result.Value)),
	}
}
