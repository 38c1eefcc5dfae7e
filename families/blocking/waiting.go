package blocking

import (
	"fmt"
	"slices"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

// needlessWait finds a pending call that nothing holds up. Whether a call must wait depends only on
// the number of items, which is the same in every order of the completed calls.
func needlessWait(h history.History) (call, held int) {
	for _, c := range h.Calls {
		switch {
		case c.Pending():
		case c.Method == put:
			held++
		default:
			held--
		}
	}
	return slices.IndexFunc(h.Calls, func(c history.Call) bool { return c.Pending() && !spec.MustWait(c.Method, held, h.Size) }), held
}

func mayWait(h history.History) history.Verdict {
	if call, _ := needlessWait(h); call >= 0 {
		return history.Violated
	}
	return history.Holds
}

func overdue(container *history.Spec, h history.History) string {
	call, held := needlessWait(h)
	if call < 0 || held < 0 || held > h.Size { // a stuck call has taken effect, so the count would mislead
		return ""
	}
	return fmt.Sprintf("The calls that have returned leave the %s with %d held and room for %d more, so %s has no reason to wait. "+
		"If it waits on a condition, its wake-up was never sent, came before it slept, or went to another thread.",
		container.Name, held, h.Size-held, container.FormatOp(h.Calls[call].Op))
}
