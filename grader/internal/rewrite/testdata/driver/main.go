// Command driver runs every case of the test programs, and prints how each one ended.
// The packages under submission/ exist only in the test's overlay.
package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"

	"lockstep/checker/sched"
	original "lockstep/grader/internal/rewrite/testdata/same"
	"lockstep/submission/chance"
	"lockstep/submission/faulty"
	"lockstep/submission/made"
	"lockstep/submission/same"
)

const (
	schedules = 60
	maxSteps  = 20_000
)

func main() {
	outcomes := map[string]map[string][]string{
		"original": each(original.Cases{}, func(call func() string) []string { return []string{call()} }),
		"same":     each(same.Cases{}, explore),
		"faulty":   each(faulty.Cases{}, explore),
		"made":     each(made.Cases{}, allocations),
		"chance":   each(chance.Cases{}, explore),
	}
	if err := json.NewEncoder(os.Stdout).Encode(outcomes); err != nil {
		panic(err)
	}
}

func each(cases any, try func(call func() string) []string) map[string][]string {
	outcomes := map[string][]string{}
	for method, function := range reflect.ValueOf(cases).Methods() {
		outcomes[method.Name] = try(func() string {
			var text string
			for _, result := range function.Call(nil) {
				text += fmt.Sprint(result)
			}
			return text
		})
	}
	return outcomes
}

var run sched.Run

// explore lists the different outcomes of some schedules. Each is run twice, and must end alike.
func explore(call func() string) []string {
	seen := map[string]bool{}
	for seed := range uint32(schedules) {
		outcome := execute(call, seed)
		if again := execute(call, seed); again != outcome {
			outcome = fmt.Sprintf("not repeatable: %s, then %s", outcome, again)
		}
		seen[outcome] = true
	}
	return slices.Sorted(maps.Keys(seen))
}

func execute(call func() string, seed uint32) (result string) {
	w := &walker{random: rand.New(rand.NewPCG(uint64(seed), 0)), meanTurn: 1 + int(seed%3*seed%7)}
	options := sched.Options{Picker: w, Dice: seed, Races: true}
	switch run.Execute(options, func() { result = call() }) {
	case sched.Blocked:
		return "deadlock"
	case sched.Stopped:
		return "endless"
	case sched.Faulted:
		fault := run.Fault()
		return fmt.Sprintf("%s:%d: %s %s", fault.Site.File, fault.Site.Line, fault.Kind, fault.Message)
	}
	return result
}

// walker switches threads at random.
type walker struct {
	random   *rand.Rand
	meanTurn int
}

func (w *walker) Pick(r *sched.Run) sched.ThreadID {
	if r.Work() > maxSteps {
		return sched.Stop
	}
	if r.Thread(r.Last()).Awake() && w.random.IntN(w.meanTurn) > 0 {
		return r.Last()
	}
	return r.Enabled()[w.random.IntN(len(r.Enabled()))]
}

// allocations lists what one run of call reports that it has made.
func allocations(call func() string) []string {
	var l ledger
	run.Execute(sched.Options{Picker: &walker{random: rand.New(rand.NewPCG(0, 0)), meanTurn: 1}, Observer: &l}, func() {
		l.made = nil // by package initialisers
		call()
	})
	return []string{strings.Join(l.made, ", ")}
}

type ledger struct {
	sched.Unconcerned
	made []string
}

func (l *ledger) Allocated(_ *sched.Thread, a sched.Allocation) {
	what := fmt.Sprint(a.Type)
	if a.Type == nil {
		what = "opaque"
	} else if a.Array {
		what = fmt.Sprint(a.Count, "×", a.Type)
	}
	l.made = append(l.made, a.Name+"="+what)
}
