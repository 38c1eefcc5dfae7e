// Package families says how a kind of object is graded. A family is a package below this one, or in a
// course's own families folder. Its function Bind takes a solution's New, and returns a [Family].
package families

import (
	"bytes"
	"encoding/json"
	"fmt"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/hardware/workload"
)

// Family is a solution together with all that it takes to judge it. Most need only the Target.
type Family struct {
	Target *checker.Target
	// Promises are those that need to know the object. They add to the general ones of the packages
	// progress and cost, or replace them by name. An exercise chooses among them all.
	Promises []checker.Promise
	// Workloads keep the object busy, in the cache model and on the real machine.
	Workloads []workload.Workload
	// Baseline is the yardstick for speed. Nil means the model behind a lock.
	Baseline *checker.Target
	// BaselineName is what plots and tables call the Baseline, such as "sync.Mutex" or "a locked map".
	BaselineName string
	// Answer takes the place of the Target where a solution is the answer to a question. It judges
	// that, and shows why it is right or wrong.
	Answer func() (shown *failure.Failure, right bool, err error)

	configure func(options json.RawMessage) (Family, error)
}

// With makes a family that depends on the [options] of an exercise.toml, whose keys are O's JSON names.
func With[O any](family func(O) Family) Family {
	return Family{configure: func(text json.RawMessage) (Family, error) {
		var options O
		decoder := json.NewDecoder(bytes.NewReader(text))
		decoder.DisallowUnknownFields()
		if err := decoder.Decode(&options); len(text) > 0 && err != nil {
			return Family{}, fmt.Errorf("the family does not take these [options]: %w", err)
		}
		return family(options), nil
	}}
}

// Under gives the family as an exercise's options make it.
func (f Family) Under(options json.RawMessage) (Family, error) {
	if f.configure == nil {
		return With(func(struct{}) Family { return f }).configure(options)
	}
	return f.configure(options)
}
