package refcount

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

// count is a reference count as one thread sees it.
type count struct{ held int }

func (c *count) Get()      { c.TryGet() }
func (c *count) Put() bool { c.held--; return c.held == 0 }

func (c *count) TryGet() (live bool) {
	if live = c.held > 0; live {
		c.held++
	}
	return live
}

func TestReleasedOnce(t *testing.T) {
	modelled := Object
	modelled.Condition, modelled.Model = nil, func(int) Ref { return &count{1} }
	condition, linearizable := Object.Bind(nil).Condition, modelled.Bind(nil).Condition
	call := func(m history.Method, ok bool, start, end int) history.Call {
		return history.Call{Op: gen.Call(0, m), Result: history.Result{OK: ok}, Start: start, End: end}
	}
	second := call(get, false, 1, 2)
	type calls = []history.Call
	for name, tc := range map[string]struct {
		calls calls
		title string
	}{
		"either of two Puts may be last":  {calls{second, call(put, true, 3, 5), call(put, false, 4, 6)}, ""},
		"but not both":                    {calls{second, call(put, true, 3, 5), call(put, true, 4, 6)}, "released twice"},
		"nor neither":                     {calls{second, call(put, false, 3, 5), call(put, false, 4, 6)}, "never released"},
		"unless one is still running":     {calls{second, call(put, false, 3, 5), call(put, false, 4, history.Never)}, ""},
		"the other Put must have begun":   {calls{second, call(put, true, 3, 4), call(put, false, 5, 6)}, "released too early"},
		"TryGet may lose to the last Put": {calls{call(tryGet, false, 1, 3), call(put, true, 2, 4)}, ""},
		"or beat it":                      {calls{call(tryGet, true, 1, 3), call(put, false, 2, 4)}, ""},
		"but not tie":                     {calls{call(tryGet, true, 1, 4), call(put, true, 2, 3)}, "revived"},
		"TryGet fails on a live object":   {calls{call(tryGet, false, 1, 2), call(put, true, 3, 4)}, "refuses a live object"},
		"a failed TryGet is final":        {calls{call(put, false, 1, 6), call(tryGet, false, 2, 3), call(tryGet, true, 4, 5)}, "revived"},
	} {
		t.Run(name, func(t *testing.T) {
			h := history.History{Calls: tc.calls}
			assert.Equal(t, tc.title, condition.Explain(h).Title)
			assert.Equal(t, linearizable.Judge(h), condition.Judge(h))
		})
	}
}

func TestOnlyAnOwnerGetsAndPuts(t *testing.T) {
	r := checker.NewRand(1, "test")
	for i := range 300 {
		s := generate(r, checker.Shape{Threads: 3, Calls: 4, Contended: i%3 == 0})
		require.True(t, valid(s))
		s.Before = append(s.Before, gen.Call(0, put))
		require.False(t, valid(s), "a reference is put twice")
	}
}
