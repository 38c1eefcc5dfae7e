package multiword

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/grader/harness"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// Kind is one family's calls. The constructor's argument is the number of words.
type Kind struct {
	Spec *history.Spec
	// Crowds lists how many words the threads of a scenario may fight over.
	Crowds []int
	// Update and Look draw a call that is meant to change something, and one that is not.
	Update, Look func(d *Dealer, thread int) history.Op
	// Observe gives the calls that read one word.
	Observe func(word int) []history.Op
	// Move gives a call that uses words a and b alone, and takes a from one value to another. It
	// succeeds if all earlier calls on those two words were Moves with the same a and b.
	Move func(thread, a, b, from, to int) history.Op
	// NearMiss, if set, gives a [checker.Shape.Seesaw] scenario for words that Move cannot change.
	// Its rivals make so many calls each.
	NearMiss func(r *rand.Rand, calls int) checker.Scenario
	// Valid reports whether a call of a method may have these entries, of which there are some.
	Valid func(history.Method, []Entry) bool
}

// Family binds a solution, whose histories must meet the condition.
func (k *Kind) Family(newObject func(size int) checker.Object, condition history.Condition) harness.Family {
	subject := func(exercise.Bounds) *checker.Subject {
		return &checker.Subject{
			Spec: k.Spec, New: newObject, Sized: true,
			Condition: condition, Breach: report.KindConsistency, MayWait: gen.NeverWaits,
			Sequential: k.sequential, Generate: k.generate, Churns: true, Seesaws: true,
			Valid: k.valid, Simpler: simpler, Pairs: k.pairs, Disjoint: true,
		}
	}
	return harness.Family{Subject: subject, Workloads: k.workloads, Baseline: gen.Locked(k.Spec)}
}

func (k *Kind) valid(s checker.Scenario) bool {
	outside := func(e Entry) bool { return e.Word >= s.Size }
	return s.Size > 0 && !slices.ContainsFunc(gen.All(s), func(op history.Op) bool {
		entries := Entries(op)
		return len(entries) == 0 || slices.ContainsFunc(entries, outside) || !k.Valid(op.Method, entries)
	})
}

// ShowWord prints the argument of a call that names one word.
func ShowWord(entries []Entry) string { return strconv.Itoa(entries[0].Word) }

// Show prints the values of all words, or of many words only those that are not 0.
func Show(values []int) string {
	const few = 8
	if len(values) <= few {
		return fmt.Sprint(values)
	}
	var texts []string
	for word, value := range values {
		if value != 0 {
			texts = append(texts, fmt.Sprintf("%d: %d", word, value))
		}
	}
	return "{" + strings.Join(append(texts, "others: 0"), ", ") + "}"
}

// Zeros is the state of a new array of words.
func Zeros(size int) history.State { return make(history.State, size) }

// Describe is [history.Spec.Describe] for such a state.
func Describe(s history.State) string { return "held " + Show(s) }
