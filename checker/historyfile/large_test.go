package historyfile

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

// load describes a run in the manner of Jepsen: a client that times out leaves its call pending,
// taken effect or not, and comes back under a new name.
type load struct {
	kind           *history.Spec
	threads, calls int
	values         int // 0 for all different
	timeoutPercent int
}

// text types up a linearizable run, except that the given number of responses are then swapped.
func (l load) text(r *rand.Rand, swaps int) []byte {
	type client struct {
		name, phase int
		op          history.Op
		result      history.Result
	}
	s, lines := newObject("o", l.kind).spec, []string{"o = " + l.kind.Name}
	var state history.State
	if s.Init != nil {
		state = s.Init(0)
	}
	clients, responses := make([]client, l.threads), map[history.Method][]int{}
	for begun, running := 0, 0; begun < l.calls || running > 0; {
		id := r.IntN(l.threads)
		c := &clients[id]
		thread := fmt.Sprint(c.name*l.threads + id)
		switch {
		case c.phase == 0 && begun < l.calls:
			begun, running, c.phase = begun+1, running+1, 1
			c.op = history.Op{Method: history.Method(r.IntN(len(s.Methods))), Args: history.Args{begun}}
			if l.values > 0 {
				c.op.Args = history.Args{r.IntN(l.values), r.IntN(l.values)}
			}
			lines = append(lines, thread+" "+s.FormatOp(c.op))
		case c.phase == 0:
		case r.IntN(200) < l.timeoutPercent:
			running, c.phase, c.name = running-1, 0, c.name+1
		case c.phase == 1:
			state, c.result, _ = s.Apply(state, c.op)
			c.phase = 2
		default:
			running, c.phase = running-1, 0
			if s.Methods[c.op.Method].Returns != history.Nothing {
				responses[c.op.Method] = append(responses[c.op.Method], len(lines))
			}
			lines = append(lines, thread+" o:"+cmp.Or(s.FormatResult(c.op.Method, c.result), "void"))
		}
	}
	for range swaps * len(s.Methods) {
		if at := responses[history.Method(r.IntN(len(s.Methods)))]; len(at) > 0 {
			i, j := at[r.IntN(len(at))], at[r.IntN(len(at))]
			a, b := strings.Split(lines[i], ":"), strings.Split(lines[j], ":")
			lines[i], lines[j] = a[0]+":"+b[1], b[0]+":"+a[1]
		}
	}
	return []byte(strings.Join(lines, "\n"))
}

var largeLoads = map[string]load{
	"register":         {spec.Register, 5, 200, 5, 15},
	"crowded register": {spec.Register, 24, 300, 5, 5},
	"queue":            {spec.Queue, 30, 400, 0, 5},
	"stack":            {spec.Stack, 30, 400, 0, 5},
	"set":              {spec.Set, 30, 400, 8, 5},
	"map":              {spec.Map, 30, 400, 8, 5},
	"counter":          {spec.Counter, 30, 400, 0, 5},
}

func parse(t testing.TB, text []byte) *Transcript {
	t.Helper()
	transcript, err := Parse(text)
	require.NoError(t, err)
	return transcript
}

func TestLargeHistoriesAreDecided(t *testing.T) {
	for name, l := range largeLoads {
		t.Run(name, func(t *testing.T) {
			r := rand.New(rand.NewPCG(1, 2))
			assert.Equal(t, history.Holds, parse(t, l.text(r, 0)).Linearizable().Verdict)
			assert.NotEqual(t, history.Undecided, parse(t, l.text(r, 3)).Linearizable().Verdict)
		})
	}
}

func TestMemoryFollowsTheLengthOfAHistory(t *testing.T) {
	const calls = 30_000
	for name, l := range map[string]load{"queue": {spec.Queue, 4, calls, 0, 0}, "stack with timeouts": {spec.Stack, 4, calls, 0, 1}} {
		for swaps, want := range map[int]history.Verdict{0: history.Holds, 3: history.Violated} {
			transcript := parse(t, l.text(rand.New(rand.NewPCG(1, 2)), swaps))
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			assert.Equal(t, want, transcript.Linearizable().Verdict, name)
			runtime.ReadMemStats(&after)
			assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(20_000*calls), name)
		}
	}
}

func TestAHistoryOverALimitIsRefused(t *testing.T) {
	var objects strings.Builder
	for i := range maxObjects + 1 {
		fmt.Fprintf(&objects, "q%d = queue\n", i)
	}
	for want, text := range map[string]string{
		"at most 50000 calls":  "s = set\n" + strings.Repeat("A s.add(1)\nA s: true\n", maxCalls+1),
		"at most 1000 objects": objects.String(),
		"limit of 8 MB":        strings.Repeat("\n", MaxBytes+1),
	} {
		_, err := Parse([]byte(text))
		assert.ErrorContains(t, err, want)
	}
}

func TestValuesMayBePutInAgainAndAgain(t *testing.T) {
	for _, kind := range []*history.Spec{spec.Queue, spec.Stack} {
		text := load{kind, 12, 300, 20, 5}.text(rand.New(rand.NewPCG(1, 2)), 0)
		assert.Equal(t, history.Holds, parse(t, text).Linearizable().Verdict, kind.Name)
	}
}

// The short cuts for sets, maps, queues and stacks must not change a verdict, and the planner must find
// an order whenever items differ and there is one.
func TestShortCutsAgreeWithThePlainSearch(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, kind := range []*history.Spec{spec.Queue, spec.Stack, spec.Set, spec.Map} {
		verdicts := map[history.Verdict]int{}
		for range 600 {
			l := load{kind, 1 + r.IntN(5), 4 + r.IntN(16), 3 * r.IntN(2), 20 * r.IntN(2)}
			text := l.text(r, r.IntN(3))
			transcript := parse(t, text)
			whole := transcript.product()
			want := history.Linearizable(whole.spec).Judge(history.History{Calls: whole.calls})
			require.Equal(t, want, transcript.Linearizable().Verdict, "%s", text)
			if (kind == spec.Queue || kind == spec.Stack) && l.values == 0 {
				_, planned := spec.Propose(whole.calls, kind == spec.Stack, 0)
				require.Equal(t, want == history.Holds, planned, "%s", text)
			}
			verdicts[want]++
		}
		assert.Greater(t, min(verdicts[history.Holds], verdicts[history.Violated]), 30)
	}
}

func TestBlurringKeepsALegalHistoryLegal(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		transcript := parse(t, load{spec.Register, 3, 20, 4, 20}.text(r, 0))
		p := transcript.product()
		p.spec = transcript.objects[0].spec
		assert.Equal(t, history.Holds, p.blurred(r.IntN(4), -1).judge(history.Linearizable).verdict)
	}
}

func TestAMadeUpReadIsFoundInACrowd(t *testing.T) {
	text := load{spec.Register, 30, 300, 5, 5}.text(rand.New(rand.NewPCG(1, 2)), 0)
	judgement := parse(t, append(text, "\nZ o.Read()\nZ o: 77"...)).Linearizable()
	require.Equal(t, history.Violated, judgement.Verdict)
	assert.Equal(t, "o.Read() → 77", judgement.Calls[0].Call)
}

func BenchmarkLargeHistories(b *testing.B) {
	for name, l := range largeLoads {
		for _, swaps := range []int{0, 3} {
			b.Run(fmt.Sprintf("%s/%d swaps", name, swaps), func(b *testing.B) {
				r, verdicts := rand.New(rand.NewPCG(1, 2)), map[history.Verdict]float64{}
				for b.Loop() {
					verdicts[parse(b, l.text(r, swaps)).Linearizable().Verdict]++
				}
				b.ReportMetric(verdicts[history.Violated]/float64(b.N), "violated/op")
				b.ReportMetric(verdicts[history.Undecided]/float64(b.N), "undecided/op")
			})
		}
	}
}
