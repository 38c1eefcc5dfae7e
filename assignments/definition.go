package assignments

import (
	_ "embed"
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/pelletier/go-toml/v2"

	"lockstep/internal/exercise"
)

// definition is an exercise.toml, as it is written.
type definition struct {
	Title         string         `toml:"title"`
	Order         int            `toml:"order"`
	Family        string         `toml:"family"`
	Allows        []string       `toml:"allows"`
	Forbids       []string       `toml:"forbids"`
	WantsSchedule bool           `toml:"wants_schedule"`
	Sequential    *float64       `toml:"sequential"`
	Safety        *float64       `toml:"safety"`
	Options       map[string]any `toml:"options"` // only the family knows their types
	Limits        map[string]int `toml:"limits"`
	Promises      []promise      `toml:"promise"`
	Imports       []string       `toml:"imports"`
	Tests         []test         `toml:"test"`
}

type promise struct {
	Name     string   `toml:"name"`
	Methods  []string `toml:"methods"`
	Check    string   `toml:"check"`
	Bound    *float64 `toml:"bound"`
	Unit     string   `toml:"unit"`
	Points   *float64 `toml:"points"`
	Defining bool     `toml:"defining"`

	Modelled  map[string]float64 `toml:"modelled"` // by cores
	Reference map[string]float64 `toml:"reference"`
}

// define reads an exercise.toml. The exercise has no id yet.
func define(file string, text []byte, isFamily func(string) bool, tests testFiles) (e exercise.Exercise, order int, err error) {
	var d definition
	doc := document{file: file}
	if !doc.decode(text, &d) {
		return e, 0, doc.err()
	}
	e = exercise.Exercise{Title: strings.TrimSpace(d.Title), Family: d.Family, WantsSchedule: d.WantsSchedule}
	if !isPhrase(e.Title) {
		doc.fail("title", `the exercise needs a title of one line, such as title = "A lock-free queue"`)
	}
	if len(d.Tests) > 0 {
		doc.byTests(d, tests, &e)
		return e, d.Order, doc.err()
	}
	if d.Imports != nil {
		doc.fail("imports", "only an exercise that is graded by a [[test]] takes imports; remove them")
	}
	if d.Family == "" {
		doc.fail("family", `the exercise needs a family, such as family = "queue", or a [[test]] for each of its Go tests`)
	} else if !isFamily(d.Family) {
		doc.fail("family", "there is no family %q; name a built-in one, or put its Go package in %s/%[1]s", d.Family, FamiliesFolder)
	}
	if d.Allows == nil {
		doc.fail("allows", `the exercise must say what a solution may use, such as allows = ["atomics"]`)
	}
	e.Allows = doc.primitives("allows", d.Allows).Without(doc.primitives("forbids", d.Forbids)...)
	doc.options(d.Options, &e)
	e.Limits = doc.limits(d.Limits)
	for i, written := range d.Promises {
		key := "promise." + strconv.Itoa(i)
		p := doc.promise(key, written)
		if slices.ContainsFunc(e.Promises, func(other exercise.Promise) bool { return other.Name() == p.Name() }) {
			doc.fail(key+".name", "the promise %q is made twice; remove one", p.Name())
		}
		e.Promises = append(e.Promises, p)
	}
	doc.points(d, &e)
	return e, d.Order, doc.err()
}

func isPhrase(text string) bool { return text != "" && !strings.ContainsFunc(text, unicode.IsControl) }

// primitives gives the names that allows and forbids take. The first four are levels.
var primitives = map[string]exercise.Allowed{
	"registers": exercise.Registers, "atomics": exercise.Atomics, "locks": exercise.Locks, "everything": exercise.Everything,

	"maps": {exercise.Maps}, "load-store": {exercise.LoadStore}, "compare-and-swap": {exercise.CompareAndSwap},
	"swap-add": {exercise.SwapAdd}, "sync.Pool": {exercise.Pool}, "sync.Mutex": {exercise.Mutex}, "sync.RWMutex": {exercise.RWMutex},
	"goroutines": {exercise.Goroutines}, "contexts": {exercise.Contexts},
	"orders": {exercise.Orders}, "heap": {exercise.Heap},

	"references": {exercise.References}, "kit.Cell": {exercise.Cell}, "kit.Parker": {exercise.Parker},
	"kit.SafeSRSW": {exercise.SafeSRSW}, "kit.SafeBoolMRSW": {exercise.SafeBoolMRSW}, "kit.RegularBoolMRSW": {exercise.RegularBoolMRSW},
	"kit.RegularSRSW": {exercise.RegularSRSW}, "kit.AtomicSRSW": {exercise.AtomicSRSW}, "kit.AtomicMRSW": {exercise.AtomicMRSW},
	"kit.Stack": {exercise.TwoPopperStack}, "kit.LLSC": {exercise.LLSC},
	"kit.Consensus": {exercise.Consensus}, "kit.Queue": {exercise.TwoDequeuerQueue}, "kit.Assign23": {exercise.Assign23},
}

func (doc *document) primitives(key string, names []string) exercise.Allowed {
	all := exercise.Allowed{}
	for _, name := range names {
		if primitives[name] == nil {
			doc.fail(key, "%s cannot hold %q; %s", key, name, suggest(name, slices.Sorted(maps.Keys(primitives))))
		}
		all = all.With(primitives[name].Without(all...)...)
	}
	return all
}

// options passes them on unread: only the family knows what they mean.
func (doc *document) options(options map[string]any, e *exercise.Exercise) {
	if e.Options = json.RawMessage("{}"); len(options) == 0 {
		return
	}
	var err error
	if e.Options, err = json.Marshal(options); err != nil {
		doc.fail("options", "options may be only numbers, strings, booleans, and lists and tables of them")
	}
}

func (doc *document) limits(limits exercise.Limits) exercise.Limits {
	for _, what := range slices.Sorted(maps.Keys(limits)) {
		if !isPhrase(what) || limits[what] < 2 {
			doc.fail("limits."+what, "a limit names what is counted and is at least 2, such as threads = 128")
		}
	}
	return limits
}

//go:embed promises.toml
var promisesFile []byte

// knownPromises gives the promises that need only be named, with their usual bounds.
var knownPromises = sync.OnceValue(func() map[string]exercise.Promise {
	var byCheck map[exercise.Check]map[string]exercise.Promise
	if err := toml.Unmarshal(promisesFile, &byCheck); err != nil {
		panic(err)
	}
	known := map[string]exercise.Promise{}
	for check, promises := range byCheck {
		for name, p := range promises {
			known[name] = exercise.Promise{Check: check, Bound: p.Bound, Unit: p.Unit}
		}
	}
	return known
})

func (doc *document) promise(key string, written promise) exercise.Promise {
	p, known := knownPromises()[written.Name]
	p.Property, p.Methods, p.Defining = exercise.Property(written.Name), written.Methods, written.Defining
	switch check := exercise.Check(written.Check); {
	case !isPhrase(written.Name):
		doc.fail(key+".name", `the promise needs a name, such as name = "lock-free"`)
	case check == "" && !known:
		doc.fail(key+".name", `there is no built-in promise %q (one that your family judges needs its check, such as check = "progress"); %s`,
			written.Name, suggest(written.Name, slices.Sorted(maps.Keys(knownPromises()))))
	case check != "" && !check.JudgesPromises() || check == exercise.Tests:
		doc.fail(key+".check", `check cannot be %q; promises are judged by "progress", "cost" or "bench"`, check)
	case check != "":
		p.Check = check
	}
	if written.Unit != "" {
		p.Unit = written.Unit
	}
	least := 0.0
	if p.Check == exercise.Progress && known { // counted in steps, of which even right code takes some
		least = 1
	}
	switch {
	case written.Bound != nil && !isPhrase(p.Unit):
		doc.fail(key+".bound", `say what the bound counts, such as unit = "steps"`)
	case written.Bound != nil:
		p.Bound = doc.number(key+".bound", *written.Bound, least, 1e9)
	case p.Check == exercise.Bench:
		doc.fail(key+".name", "the promise needs the least speed that will do, such as bound = 0.3; `lockstep thresholds` then proposes a better one")
	}
	p.Floors = doc.floors(key, written, p.Check)
	if written.Points == nil {
		doc.fail(key+".name", "the promise needs its points, such as points = 2")
	} else {
		p.Points = doc.number(key+".points", *written.Points, 0, mostPoints)
	}
	return p
}

func (doc *document) floors(key string, written promise, check exercise.Check) (floors exercise.Floors) {
	if check != exercise.Bench && (written.Modelled != nil || written.Reference != nil) {
		doc.fail(key+".name", `only the promise "throughput" takes modelled and reference; remove them here`)
	}
	if written.Modelled != nil {
		floors.Modelled = map[int]float64{}
	}
	for _, name := range slices.Sorted(maps.Keys(written.Modelled)) {
		cores, err := strconv.Atoi(name)
		if err != nil || cores < 1 || cores > mostModelledCores {
			doc.fail(key+".modelled", "%q is no number of cores from 1 to %d; write it like %s", name, mostModelledCores, forms["promise.modelled"])
		}
		floors.Modelled[cores] = doc.number(key+".modelled", written.Modelled[name], 0, 1e9)
	}
	shares := map[string]*float64{"alone": &floors.Reference.Alone, "contended": &floors.Reference.Contended}
	for _, name := range slices.Sorted(maps.Keys(written.Reference)) {
		if shares[name] == nil {
			doc.fail(key+".reference", "unknown key %q; write it like %s", name, forms["promise.reference"])
		} else {
			*shares[name] = doc.number(key+".reference."+name, written.Reference[name], 0, 1e9)
		}
	}
	return floors
}

const (
	mostPoints        = 1e6
	mostModelledCores = 64
)

func (doc *document) points(d definition, e *exercise.Exercise) {
	if d.WantsSchedule {
		if d.Sequential != nil || len(d.Promises) > 0 {
			doc.fail("wants_schedule", "a schedule is right or wrong as a whole, so there can be no promise and no sequential points")
		}
		e.Points = &exercise.Points{Safety: e.MaxPoints()}
	}
	if d.Sequential != nil || d.Safety != nil {
		parts := exercise.Points{Sequential: e.SequentialPoints(), Safety: e.SafetyPoints()}
		if d.Sequential != nil {
			parts.Sequential = doc.number("sequential", *d.Sequential, 0, mostPoints)
			parts.Safety += e.SequentialPoints() - parts.Sequential
		}
		if d.Safety != nil {
			parts.Safety = doc.number("safety", *d.Safety, 0, mostPoints)
		}
		e.Points = &parts
	}
	if exercise.Round(e.SafetyPoints()) < 0 {
		last := "sequential"
		if len(d.Promises) > 0 {
			last = "promise." + strconv.Itoa(len(d.Promises)-1) + ".points"
		}
		doc.fail(last, "the points come to more than the usual 10; lower them, or put safety = 3 at the top to raise the total")
	}
}
