package stm

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/history"
)

const x, y = 0, 1

// A read of these tests has the value that it returned.
func r(word, got int) access { return access{read, word, got} }
func w(word, v int) access   { return access{write, word, v} }

// How a transaction means to end.
const commits, givesUp = true, false

func call(commit bool, start, end int, doomed [][]int, entries ...access) history.Call {
	o := outcome{doomed: doomed}
	for _, e := range entries {
		if e.verb == read {
			o.reads = append(o.reads, e.value)
		}
	}
	if !commit {
		entries = append(slices.Clip(entries), access{verb: abort})
	}
	c := history.Call{Op: transaction(start, entries...), Start: start, End: end}
	if !c.Pending() {
		c.Result = outcomes.Encode(o)
	}
	return c
}

func newCondition() history.Condition { return Bind[Memory[Tx]](nil).Target.Condition }

func tx(start, end int, entries ...access) history.Call {
	return call(commits, start, end, nil, entries...)
}

func TestOpacity(t *testing.T) {
	const serial, opaque = "not strictly serializable", "not opaque"
	both := tx(2, 3, w(x, 1), w(y, 1))
	retried := func(doomed ...int) history.Call { return call(commits, 1, 9, [][]int{doomed}, r(x, 1), r(y, 1)) }
	refusal := tx(1, 2, w(x, 1))
	refusal.Result = outcomes.Encode(outcome{refused: true})
	for name, tc := range map[string]struct {
		calls []history.Call
		title string
	}{
		"a transaction sees its own write":     {[]history.Call{tx(1, 2, w(x, 1), r(x, 1))}, ""},
		"an overlapping commit may be missed":  {[]history.Call{both, tx(1, 4, r(x, 0), r(y, 0))}, ""},
		"a finished commit may not":            {[]history.Call{both, tx(4, 5, r(x, 0))}, serial},
		"a lost update":                        {[]history.Call{tx(1, 3, r(x, 0), w(x, 1)), tx(2, 4, r(x, 0), w(x, 2))}, serial},
		"write skew":                           {[]history.Call{tx(1, 3, r(x, 0), w(y, 1)), tx(2, 4, r(y, 0), w(x, 1))}, serial},
		"an aborted write is never seen":       {[]history.Call{call(givesUp, 1, 4, nil, w(x, 1)), tx(2, 3, r(x, 1))}, serial},
		"a pending commit may be seen":         {[]history.Call{tx(1, history.Never, w(x, 1)), tx(2, 3, r(x, 1))}, ""},
		"a doomed attempt may see an old view": {[]history.Call{both, retried(0, 0)}, ""},
		"but no mixed one":                     {[]history.Call{both, retried(0, 1)}, opaque},
		"nor may one that aborts itself":       {[]history.Call{both, call(givesUp, 1, 9, nil, r(x, 0), r(y, 1))}, opaque},
		"doomed attempts agree on one order": {[]history.Call{
			tx(3, 8, w(x, 1)), tx(4, 7, w(y, 1)), retried(0, 1), call(commits, 2, 10, [][]int{{1, 0}}, r(x, 1), r(y, 1)),
		}, opaque},
		"a lone transaction is not aborted": {[]history.Call{refusal}, "needless abort"},
	} {
		t.Run(name, func(t *testing.T) {
			h, condition := history.History{Size: 2, Calls: tc.calls}, newCondition()
			if tc.title == "" {
				assert.Equal(t, history.Holds, condition.Judge(h))
				return
			}
			require.Equal(t, history.Violated, condition.Judge(h))
			assert.Equal(t, tc.title, condition.Explain(h).Title)
		})
	}
}

func TestTheFirstBadReadIsBlamed(t *testing.T) {
	entries := []access{r(x, 0), w(x, 2), r(y, 1), r(x, 2)}
	for name, reader := range map[string]history.Call{
		"aborted by the memory": call(commits, 1, 9, [][]int{{0, 1, 2}}, r(x, 1), w(x, 2), r(y, 1), r(x, 2)),
		"aborted by itself":     call(givesUp, 1, 9, nil, entries...),
	} {
		why := newCondition().Explain(history.History{Size: 2, Calls: []history.Call{tx(2, 3, w(x, 1), w(y, 1)), reader}})
		assert.Equal(t, []string{"Read(0) → 0", "Write(0, 2) → true", "Read(1) → 1"}, why.Notes, name)
	}
}

// trial is one attempt, as the oracle sees it. It makes all its accesses up to the first read
// that has no value.
type trial struct {
	start, end int
	accesses   []access
	reads      []int
	commits    bool
}

// run gives the memory after the attempt, if that explains what it read.
func (a trial) run(memory map[int]int) (map[int]int, bool) {
	own, reads := maps.Clone(memory), a.reads
	for _, e := range a.accesses {
		switch {
		case e.verb == write:
			own[e.word] = e.value
		case len(reads) == 0:
		case reads[0] != own[e.word]:
			return nil, false
		default:
			reads = reads[1:]
		}
	}
	if a.commits {
		return own, true
	}
	return memory, true
}

// oracle tries every order of the attempts. One that is pending can always go last, and so be unseen.
func oracle(memory map[int]int, left []trial) bool {
	for i, a := range left {
		after, fits := a.run(memory)
		early := slices.ContainsFunc(left, func(other trial) bool { return other.end < a.start })
		if fits && !early && oracle(after, slices.Delete(slices.Clone(left), i, i+1)) {
			return true
		}
	}
	return len(left) == 0
}

func randomHistory(random *rand.Rand) (h history.History, trials []trial) {
	count := 2 + random.IntN(3)
	times := random.Perm(2 * count)
	bit := func() int { return random.IntN(3) / 2 }
	for i := range count {
		start, end := 1+min(times[2*i], times[2*i+1]), 1+max(times[2*i], times[2*i+1])
		var entries []access
		var reads []int
		for range 1 + random.IntN(3) {
			e := w(random.IntN(2), 1-bit())
			if random.IntN(2) == 0 {
				e = r(e.word, bit())
				reads = append(reads, e.value)
			}
			entries = append(entries, e)
		}
		var doomed [][]int
		if random.IntN(8) == 0 {
			end, reads = history.Never, nil
		}
		for len(reads) > 0 && len(doomed) < 2 && random.IntN(3) == 0 {
			seen := []int{bit(), bit(), bit()}[:1+random.IntN(len(reads))]
			doomed, trials = append(doomed, seen), append(trials, trial{start, end, entries, seen, false})
		}
		commit := random.IntN(5) < 4
		h.Calls = append(h.Calls, call(commit, start, end, doomed, entries...))
		trials = append(trials, trial{start, end, entries, reads, commit})
	}
	h.Size = 2
	return h, trials
}

func TestOpacityAgreesWithBruteForce(t *testing.T) {
	random, condition := rand.New(rand.NewPCG(1, 2)), newCondition()
	verdicts := map[string]int{}
	for range 6000 {
		h, trials := randomHistory(random)
		if oracle(map[int]int{}, trials) {
			require.Equal(t, history.Holds, condition.Judge(h), "%+v", trials)
			verdicts["holds"]++
			continue
		}
		require.Equal(t, history.Violated, condition.Judge(h), "%+v", trials)
		why := condition.Explain(h)
		require.Less(t, why.Blamed[0], len(h.Calls))
		verdicts[why.Title]++
	}
	for _, verdict := range []string{"holds", "not opaque", "not strictly serializable"} {
		assert.Greater(t, verdicts[verdict], 300, verdict)
	}
}
