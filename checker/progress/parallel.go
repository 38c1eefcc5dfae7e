package progress

import (
	"cmp"
	"errors"
	"slices"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// judgeParallel looks for one pair of updates in which the second ends while the first is frozen
// as it makes its change. The pairs are fixed, so a replay simply tries them all again.
func (t *trial) judgeParallel(*checker.Decoder) (*failure.Failure, error) {
	if len(t.pairs) == 0 {
		return nil, errors.New("the promise \"parallel\" has no pairs of updates")
	}
	var example *attack
	// Only if no update's change can be told for sure does any write that may be one get the benefit of the doubt.
	for _, changes := range []func(checker.Scenario, uint32) [][]write{t.provenChange, t.possibleChanges} {
		for i, pair := range t.pairs {
			dice := sched.UniformDice(uint32(i))
			for _, change := range changes(pair, dice) {
				blocked := t.blockedAround(pair, dice, change)
				if blocked == nil {
					return nil, nil
				}
				example = cmp.Or(example, blocked)
			}
		}
		if example != nil {
			return t.explain(*example), nil
		}
	}
	return &failure.Failure{
		Kind: t.kind, Title: "not parallel",
		Message: "No update writes to the object itself, so all of them wait for whatever does it for them.",
	}, nil
}

// blockedAround freezes the first update on either side of each write. It returns the attack under
// which the second cannot end, if there is one. Taking or giving up a lock is a write too, but
// one that the second update gets past on one side only.
func (t *trial) blockedAround(pair checker.Scenario, dice uint32, writes []write) *attack {
	var moments []int
	for _, w := range writes {
		if moments = append(moments, w.steps); w.atomic {
			moments = append(moments, w.steps-1)
		}
	}
	for _, steps := range slices.Compact(moments) {
		a := attack{manner: manner{tactic: solo}, Plan: checker.Plan{Scenario: pair.Clone(), Dice: dice}}
		a.After, a.Threads[0], a.Threads[1] = nil, a.Threads[1], a.Threads[0]
		a.Turns = []search.Turn{{Thread: writes[0].thread + 1, Until: sched.Position{Step: steps}}}
		worst := t.worst
		if t.rerun(&a, t.Promise.Bound, nil).broken() {
			t.worst = worst
			return &a
		}
	}
	return nil
}
