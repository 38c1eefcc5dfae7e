package historyfile

import (
	"slices"
	"strings"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

// SureCalls is how many calls a history may have and be sure of a verdict. What makes a search long is
// the orders of the items in a queue or a stack. Those that never leave count as one, and each of the
// others takes two calls, so there are at most six to arrange, and far fewer positions than the budget.
const SureCalls = 12

// retriedCalls is the size beyond which a second search would only double the wait.
const retriedCalls = 100

// unseenItem is a name that nobody can type.
const unseenItem = "*"

// decide tries a history as it is, which explains best, and then without the orders of unseen items.
func (t *Transcript) decide(judge func(*Transcript) finding) Judgement {
	f := judge(t)
	if f.verdict != history.Undecided || t.Len() > retriedCalls {
		return t.judgement(f)
	}
	merged := t.mergeUnseen()
	j := merged.judgement(judge(merged))
	if strings.Contains(j.Message, unseenItem) {
		j.Message += " Here " + unseenItem + " stands for any item that no call returns."
	}
	return j
}

// mergeUnseen has each queue and stack hold one and the same value for all the items that no call takes
// out of it. No result tells those apart, so the same orders are legal.
func (t *Transcript) mergeUnseen() *Transcript {
	unseen := t.words.code(unseenItem)
	merged := &Transcript{objects: slices.Clone(t.objects), calls: t.calls, words: t.words}
	for i, o := range t.objects {
		if o.kind != spec.Queue && o.kind != spec.Stack {
			continue
		}
		seen := map[int]bool{}
		for _, c := range t.calls {
			if c.object == i && c.Result.OK {
				seen[c.Result.Value] = true
			}
		}
		blind := *o.spec
		blind.Player, blind.Apply = nil, func(s history.State, op history.Op) (history.State, history.Result, bool) {
			if op.Method == spec.Put && !seen[op.Args[0]] {
				op.Args[0] = unseen
			}
			return o.spec.Apply(s, op)
		}
		merged.objects[i].spec = &blind
	}
	return merged
}
