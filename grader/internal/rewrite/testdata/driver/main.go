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
	"unsafe"

	"lockstep/checker/sched"
	original "lockstep/grader/internal/rewrite/testdata/same"
	"lockstep/grader/report"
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
		"same":     each(same.Cases{}, explorer(false)),
		"faulty":   each(faulty.Cases{}, explorer(true)),
		"made":     each(made.Cases{}, allocations),
		"chance":   each(chance.Cases{}, explorer(false)),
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

// explorer finds the line of a race only on request, since that is slow.
func explorer(locates bool) func(func() string) []string {
	return func(call func() string) []string { return explore(call, locates) }
}

// explore lists the different outcomes of some schedules. Each is run twice, and must end alike.
func explore(call func() string, locates bool) []string {
	seen := map[string]bool{}
	for seed := range uint32(schedules) {
		outcome := execute(call, seed, locates)
		if again := execute(call, seed, locates); again != outcome {
			outcome = fmt.Sprintf("not repeatable: %s, then %s", outcome, again)
		}
		seen[outcome] = true
	}
	return slices.Sorted(maps.Keys(seen))
}

func execute(call func() string, seed uint32, locates bool) (result string) {
	w := &walker{random: rand.New(rand.NewPCG(uint64(seed), 0)), meanTurn: 1 + int(seed%3*seed%7)}
	options := sched.Options{Picker: w, Dice: seed, Races: true}
	if locates {
		options.Observer = w
	}
	switch run.Execute(options, func() { result = call() }) {
	case sched.Blocked:
		return "deadlock"
	case sched.Stopped:
		return "endless"
	case sched.Faulted:
		fault := run.Fault()
		if fault.Race != nil {
			fault.Site = w.latest
		}
		return fmt.Sprintf("%s:%d: %s %s", fault.Site.File, fault.Site.Line, fault.Kind, fault.Message)
	}
	return result
}

// walker switches threads at random, and notes where the latest access was.
type walker struct {
	sched.Unconcerned
	random   *rand.Rand
	meanTurn int
	latest   report.Site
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

func (w *walker) Accessed(*sched.Thread, unsafe.Pointer, uintptr, bool) { w.latest = sched.Here() }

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
