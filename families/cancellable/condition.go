package cancellable

import (
	"fmt"
	"slices"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

// condition is linearizability, in which a call that gives up changes nothing.
type condition struct{ history.Condition }

// Explain blames a call that gave up, if the history would be legal had it gone ahead.
func (c condition) Explain(h history.History) history.Explanation {
	why := c.Condition.Explain(h)
	for i, call := range h.Calls {
		if call.Method == cancel || call.Pending() || call.Result.OK || i == why.Blamed[0] {
			continue
		}
		// A pending call may have taken effect, with any result.
		other := history.History{Size: h.Size, Calls: slices.Clone(h.Calls)}
		other.Calls[i].End = history.Never
		if c.Judge(other) == history.Holds {
			why.Title, why.Blamed = "a cancelled call has an effect", append(why.Blamed, i)
			why.Message += fmt.Sprintf(" It looks as if thread %d's %s took effect, although it returned an error.", call.Thread, specification.FormatOp(call.Op))
			break
		}
	}
	return why
}

// needlessWait finds a pending call that nothing holds up, and says why it had to return. That
// depends only on the number of items and on the contexts, which no order of the calls changes.
func needlessWait(h history.History) (reason string, found bool) {
	held, cancelled := 0, [contextCount]bool{}
	for _, c := range h.Calls {
		switch {
		case c.Method == cancel:
			cancelled[contextOf(c.Op)] = true
		case c.Result.OK && c.Method == put:
			held++
		case c.Result.OK:
			held--
		}
	}
	for _, c := range h.Calls {
		switch ctx := contextOf(c.Op); {
		case !c.Pending():
		case cancelled[ctx]:
			return fmt.Sprintf("As %s is cancelled, %s has to return. The cancellation must wake this very call, "+
				"even if it comes just before the call sleeps.", contextNames[ctx], specification.FormatOp(c.Op)), true
		case held < 0 || held > h.Size: // a stuck call has taken effect, so the count would mislead
			return "", true
		case !spec.MustWait(c.Method, held, h.Size):
			return fmt.Sprintf("The calls that have returned leave the queue with %d held and room for %d more, so %s has no reason to wait. "+
				"Its wake-up was never sent, came too early, or went to a call that gave up and did not pass it on. "+
				"Or a call that returned an error took effect all the same.",
				held, h.Size-held, specification.FormatOp(c.Op)), true
		}
	}
	return "", false
}

func mayWait(h history.History) history.Verdict {
	if _, found := needlessWait(h); found {
		return history.Violated
	}
	return history.Holds
}

func overdue(h history.History) string {
	reason, _ := needlessWait(h)
	return reason
}
