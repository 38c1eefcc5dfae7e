package historyfile

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

var orderings = map[string]func(*Transcript) finding{
	"linearizable": (*Transcript).linearizable, "quiescent": (*Transcript).quiescent, "sequential": (*Transcript).sequential,
}

// overlapping types calls, each with its response, that all overlap. One without a response is pending.
func overlapping(objects string, calls [][2]string) []byte {
	var starts, ends strings.Builder
	for i, c := range calls {
		if fmt.Fprintf(&starts, "T%d %s\n", i, c[0]); c[1] != "" {
			fmt.Fprintf(&ends, "T%d %s: %s\n", i, c[0][:1], c[1])
		}
	}
	return []byte(objects + starts.String() + ends.String())
}

// The hardest history leaves every order open, and has one result that none of them gives.
func TestAHistoryOfSureSizeIsDecided(t *testing.T) {
	const objects = "q = queue\ns = stack\nr = register\nm = map\n"
	fillers := [][2]string{{"q.enq(%d)", "void"}, {"s.push(%d)", ""}, {"r.write(%d)", "void"}, {"m.put(1, %d)", "void"}}
	for _, kind := range [][2]string{{"q.enq(%d)", "q.deq()"}, {"s.push(%d)", "s.pop()"}} {
		for _, filler := range fillers {
			for taken := range SureCalls / 2 {
				calls := [][2]string{{kind[1], "99"}}
				for item := range taken {
					calls = append(calls, [2]string{fmt.Sprintf(kind[0], item), "void"}, [2]string{kind[1], fmt.Sprint(item)})
				}
				for len(calls) < SureCalls {
					calls = append(calls, [2]string{fmt.Sprintf(filler[0], 10+len(calls)), filler[1]})
				}
				text := overlapping(objects, calls)
				merged := parse(t, text).mergeUnseen()
				require.Equal(t, history.Violated, merged.product().judge(history.SequentiallyConsistent).verdict, "%s", text)
				if filler[0] == kind[0] {
					require.Equal(t, history.Violated, merged.quiescent().verdict, "%s", text)
				}
			}
		}
	}
}

func TestMergingUnseenItemsChangesNoVerdict(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for name, judge := range orderings {
		verdicts := map[history.Verdict]int{}
		for i := range 600 {
			text := load{[]*history.Spec{spec.Queue, spec.Stack}[i%2], 1 + r.IntN(3), 4 + r.IntN(7), 4 * r.IntN(2), 20 * r.IntN(2)}.text(r, r.IntN(3))
			transcript := parse(t, text)
			want := judge(transcript).verdict
			require.Equal(t, want, judge(transcript.mergeUnseen()).verdict, "%s: %s", name, text)
			verdicts[want]++
		}
		assert.Greater(t, min(verdicts[history.Holds], verdicts[history.Violated]), 20, name)
	}
}

func TestObjectsWithoutCallsCostNothing(t *testing.T) {
	all := parse(t, []byte("idle = set\nq = queue\nA q.deq()\nA q: 1")).product()
	assert.Equal(t, "was that q was empty", all.spec.Describe(all.spec.Init(0)))
}
