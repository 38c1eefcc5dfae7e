// Package multiword is what the families of operations on several words of an array share: scenarios
// in which such calls collide.
package multiword

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/families"
	"lockstep/hardware/cost"
)

// Word and Value are the columns of a call's rows.
var (
	Word  = checker.AtLeast(0)
	Value = checker.Between(math.MinInt, math.MaxInt)
)

// MostRows is how many words one call may name.
const MostRows = 512

// Kind is one family's calls. The constructor's argument is the number of words.
type Kind struct {
	// Crowds lists how many words the threads of a scenario may fight over.
	Crowds []int
	// Update and Look draw a call that is meant to change something, and one that is not.
	Update, Look func(d *Dealer, thread int) history.Op
	// Observe gives the calls that read one word.
	Observe func(word int) []history.Op
	// Move gives a call that uses words a and b alone, and takes a from one value to another. It
	// succeeds if all earlier calls on those two words were Moves with the same a and b.
	Move func(thread, a, b, from, to int) history.Op
	// NearMiss, if set, gives a scenario for [gen.Seesaw] on words that Move cannot change.
	NearMiss checker.Generator
	// Words lists those that a call names, or none if it is malformed.
	Words func(history.Op) []int

	// model makes calls on the model of so many words, and lays open what it holds.
	model func(size int) (checker.Instance, []int)
}

// Family binds a solution to an object of this kind. newModel also gives the slice that holds the model's words.
func Family[T any](k Kind, object checker.Object[T], newModel func(size int) (T, []int), newObject func(size int) T) families.Family {
	k.model = func(size int) (checker.Instance, []int) {
		model, words := newModel(size)
		return object.On(model), words
	}
	object.Size, object.Model = checker.Between(1, MostRows).Counting("words"), func(size int) T { model, _ := newModel(size); return model }
	object.Scenarios = checker.Scenarios{Generate: k.generate, Sequential: k.sequential, Valid: k.valid}
	object.Searches = []checker.Search{gen.Seesaw(k.seesawOrNearMiss), gen.Churn(k.churning), gen.Ambush(k.large)}
	object.Revision = 1
	target := object.Bind(newObject)
	return families.Family{
		Target: target, Workloads: k.workloads(target.Spec),
		Promises: []checker.Promise{cost.Disjoint(k.pairs()), cost.DisjointButClock(k.pairs()), progress.Parallel(k.pairs())},
	}
}

func (k *Kind) valid(s checker.Scenario) bool {
	return !s.Any(func(op history.Op) bool { words := k.Words(op); return len(words) == 0 || slices.Max(words) >= s.Size })
}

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
