package mutex

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/history"
)

func TestExclusion(t *testing.T) {
	const (
		lock history.Method = iota
		release
		share
		try
	)
	spec := &history.Spec{Methods: []history.Signature{
		lock: {Name: "Lock"}, release: {Name: "Release", Releases: true}, share: {Name: "Share"}, try: {Name: "Try", Tries: true},
	}}
	call := func(thread int, m history.Method, start, end int) history.Call {
		return history.Call{Op: history.Op{Thread: thread, Method: m}, Start: start, End: end}
	}
	won := call(1, try, 3, 4)
	won.Result.OK = true
	type calls = []history.Call
	for name, tc := range map[string]struct {
		calls  calls
		blamed []int
	}{
		"two holders":                      {calls{call(0, lock, 1, 2), call(1, lock, 3, 4)}, []int{1, 0}},
		"a release that has only begun":    {calls{call(0, lock, 1, 2), call(0, release, 3, history.Never), call(1, lock, 4, 5)}, nil},
		"a waiter is not inside":           {calls{call(0, lock, 1, 2), call(1, lock, 3, history.Never)}, nil},
		"a try that fails is not inside":   {calls{call(0, lock, 1, 2), call(1, try, 3, 4)}, nil},
		"a try that succeeds is":           {calls{call(0, lock, 1, 2), won}, []int{1, 0}},
		"a holder may enter again":         {calls{call(0, lock, 1, 2), call(0, lock, 3, 4)}, nil},
		"and must leave as often":          {calls{call(0, lock, 1, 2), call(0, lock, 3, 4), call(0, release, 5, 6), call(1, lock, 7, 8)}, []int{3, 0}},
		"readers share":                    {calls{call(0, share, 1, 2), call(1, share, 3, 4)}, nil},
		"a reader beside a writer":         {calls{call(0, lock, 1, 2), call(1, share, 3, 4)}, []int{1, 0}},
		"a writer beside the other reader": {calls{call(0, share, 1, 2), call(1, share, 3, 4), call(0, release, 5, 6), call(2, lock, 7, 8)}, []int{3, 1}},
	} {
		t.Run(name, func(t *testing.T) {
			e, h := Exclusion(share)(spec), history.History{Calls: tc.calls}
			if tc.blamed == nil {
				assert.Equal(t, history.Holds, e.Judge(h))
			} else if assert.Equal(t, history.Violated, e.Judge(h)) {
				assert.Equal(t, tc.blamed, e.Explain(h).Blamed)
			}
		})
	}
}
