package kit

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/checker/search"
	"lockstep/checker/sim/internal/simtest"
	"lockstep/checker/sim/sync"
)

const litmusWords = 3 // x, y and z

// litmusStep is written like Wx1.rel. W stores, R loads, S swaps, C is a CompareAndSwap that fails, and F a fence.
// Without an order it is relaxed.
type litmusStep struct {
	thread, word, value int
	op                  byte
	order               Order
}

func (s litmusStep) reads() bool  { return s.op != 'W' && s.op != 'F' }
func (s litmusStep) writes() bool { return s.op == 'W' || s.op == 'S' }

type litmusProgram []litmusStep

// parseLitmus takes threads with a | between them.
func parseLitmus(text string) (p litmusProgram) {
	for thread, steps := range strings.Split(text, "|") {
		for step := range strings.FieldsSeq(steps) {
			step, order, _ := strings.Cut(step, ".")
			s := litmusStep{thread: thread, op: step[0], order: Order(slices.Index([]string{"", "acq", "rel", "ar", "sc"}, order))}
			if len(step) > 1 {
				s.word = int(step[1] - 'x')
			}
			if len(step) > 2 {
				s.value = int(step[2] - '0')
			}
			p = append(p, s)
		}
	}
	return p
}

// outcome is what the steps have read, from left to right, then a slash, and the last values of the words.
func (p litmusProgram) outcome(results []int, final [litmusWords]int) string {
	var text []byte
	for i, s := range p {
		if s.reads() && s.op != 'C' {
			text = append(text, byte('0'+results[i]))
		}
	}
	return fmt.Sprintf("%s/%d%d%d", text, final[0], final[1], final[2])
}

func (s litmusStep) take(words *[litmusWords]Word) (result int) {
	switch w := &words[s.word]; s.op {
	case 'W':
		w.Store(s.value, s.order)
	case 'R':
		result = w.Load(s.order)
	case 'S':
		result = w.Swap(s.value, s.order)
	case 'C':
		w.CompareAndSwap(-1, 0, s.order)
	default:
		Fence(s.order)
	}
	return result
}

// seenUnderTheScheduler gives the outcomes of so many random runs.
func seenUnderTheScheduler(t *testing.T, p litmusProgram, runs uint32) map[string]bool {
	var r sched.Run
	defer r.Close()
	outcomes, picker := map[string]bool{}, anyThread{rand.New(rand.NewPCG(1, 2))}
	for dice := range runs {
		require.Equal(t, sched.Finished, r.Execute(sched.Options{Picker: picker, Dice: dice, Races: true}, func() {
			words, results := new([litmusWords]Word), make([]int, len(p))
			for thread := range p[len(p)-1].thread + 1 {
				r.Spawn(func() {
					for i, s := range p {
						if s.thread == thread {
							results[i] = s.take(words)
						}
					}
				})
			}
			r.Join()
			outcomes[p.outcome(results, [...]int{words[0].Load(Relaxed), words[1].Load(Relaxed), words[2].Load(Relaxed)})] = true
		}))
	}
	return outcomes
}

// anyThread often keeps to one thread, so that long turns are not rare.
type anyThread struct{ *rand.Rand }

func (p anyThread) Pick(r *sched.Run) sched.ThreadID {
	if slices.Contains(r.Enabled(), r.Last()) && p.IntN(3) == 0 {
		return r.Last()
	}
	return r.Enabled()[p.IntN(len(r.Enabled()))]
}

type verdict int

const (
	forbidden verdict = iota
	allowed
	leftOut // RC11 allows it, and the model never shows it
)

var litmusTable = []struct {
	name, program, outcome string
	verdict                verdict
}{
	{"SB", "Wx1 Ry | Wy1 Rx", "00/110", allowed},
	{"SB+rel+acq", "Wx1.rel Ry.acq | Wy1.rel Rx.acq", "00/110", allowed},
	{"SB+sc", "Wx1.sc Ry.sc | Wy1.sc Rx.sc", "00/110", forbidden},
	{"SB+sc but one load", "Wx1.sc Ry.sc | Wy1.sc Rx.acq", "00/110", allowed},
	{"SB+sc but one store", "Wx1.sc Ry.sc | Wy1.rel Rx.sc", "00/110", allowed},
	{"SB+full fences", "Wx1 F.sc Ry | Wy1 F.sc Rx", "00/110", forbidden},
	{"SB+one full fence", "Wx1 F.sc Ry | Wy1 Rx", "00/110", allowed},
	{"SB+lesser fences", "Wx1 F.ar Ry | Wy1 F.ar Rx", "00/110", allowed},
	{"SB+fence+sc", "Wx1 F.sc Ry | Wy1.sc Rx.sc", "00/110", forbidden},
	{"SB+swaps", "Sx1.ar Ry.acq | Sy1.ar Rx.acq", "0000/110", allowed},

	{"MP", "Wx1 Wy1 | Ry Rx", "10/110", allowed},
	{"MP+rel", "Wx1 Wy1.rel | Ry Rx", "10/110", allowed},
	{"MP+acq", "Wx1 Wy1 | Ry.acq Rx", "10/110", allowed},
	{"MP+rel+acq", "Wx1 Wy1.rel | Ry.acq Rx", "10/110", forbidden},
	{"MP+sc", "Wx1 Wy1.sc | Ry.sc Rx", "10/110", forbidden},
	{"MP+fences", "Wx1 F.rel Wy1 | Ry F.acq Rx", "10/110", forbidden},
	{"MP+full fences", "Wx1 F.sc Wy1 | Ry F.sc Rx", "10/110", forbidden},
	{"MP+fence+acq", "Wx1 F.rel Wy1 | Ry.acq Rx", "10/110", forbidden},
	{"MP+rel+fence", "Wx1 Wy1.rel | Ry F.acq Rx", "10/110", forbidden},
	{"MP+one full fence", "Wx1 F.sc Wy1 | Ry Rx", "10/110", allowed},
	{"MP+fences swapped", "Wx1 F.acq Wy1 | Ry F.rel Rx", "10/110", allowed},
	{"MP+a later store", "Wx1 Wy1.rel Wy2 | Ry.acq Rx", "20/120", forbidden},
	{"MP+another's swap", "Wx1 Wy1.rel | Sy2 | Ry.acq Rx", "120/120", forbidden},
	{"MP+another's store", "Wx1 Wy1.rel | Ry Wy2 | Ry.acq Rx", "120/120", allowed},

	{"IRIW", "Wx1 | Wy1 | Rx Ry | Ry Rx", "1010/110", allowed},
	{"IRIW+rel+acq", "Wx1.rel | Wy1.rel | Rx.acq Ry.acq | Ry.acq Rx.acq", "1010/110", allowed},
	{"IRIW+sc", "Wx1.sc | Wy1.sc | Rx.sc Ry.sc | Ry.sc Rx.sc", "1010/110", forbidden},
	{"IRIW+sc stores", "Wx1.sc | Wy1.sc | Rx.acq Ry.acq | Ry.acq Rx.acq", "1010/110", allowed},
	{"IRIW+full fences", "Wx1 | Wy1 | Rx F.sc Ry | Ry F.sc Rx", "1010/110", forbidden},
	{"IRIW+lesser fences", "Wx1 | Wy1 | Rx F.ar Ry | Ry F.ar Rx", "1010/110", allowed},
	{"IRIW+acq+sc", "Wx1.sc | Wy1.sc | Rx.acq Ry.sc | Ry.acq Rx.sc", "1010/110", leftOut},

	{"WRC", "Wx1 | Rx Wy1 | Ry Rx", "110/110", allowed},
	{"WRC+rel", "Wx1.rel | Rx.acq Wy1.rel | Ry Rx", "110/110", allowed},
	{"WRC+rel+acq", "Wx1 | Rx Wy1.rel | Ry.acq Rx", "110/110", forbidden},
	{"WRC+sc", "Wx1.sc | Rx.sc Wy1.sc | Ry.sc Rx.sc", "110/110", forbidden},
	{"WRC+full fences", "Wx1 | Rx F.sc Wy1 | Ry F.sc Rx", "110/110", forbidden},
	{"WRC+fences", "Wx1 | Rx F.rel Wy1 | Ry F.acq Rx", "110/110", forbidden},
	{"RWC+full fences", "Wx1 | Rx F.sc Ry | Wy1 F.sc Rx", "100/110", forbidden},
	{"RWC+rel+acq", "Wx1.rel | Rx.acq Ry.acq | Wy1.rel Rx.acq", "100/110", allowed},
	{"W+RWC", "Wx1 Wz1.rel | Rz.acq F.sc Ry | Wy1 F.sc Rx", "100/111", forbidden},
	{"Z6.U", "Wx1.sc Wy1.rel | Sy2.sc Ry | Wy3.sc Rx.sc", "130/130", leftOut},

	{"2+2W", "Wx1 Wy2 | Wy1 Wx2", "/110", allowed},
	{"2+2W+rel", "Wx1.rel Wy2.rel | Wy1.rel Wx2.rel", "/110", allowed},
	{"2+2W+sc", "Wx1.sc Wy2.sc | Wy1.sc Wx2.sc", "/110", forbidden},
	{"2+2W+full fences", "Wx1 F.sc Wy2 | Wy1 F.sc Wx2", "/110", forbidden},
	{"2+2W+lesser fences", "Wx1 F.ar Wy2 | Wy1 F.ar Wx2", "/110", allowed},
	{"R+rel+acq", "Wx1.rel Wy1.rel | Wy2.rel Rx.acq", "0/120", allowed},
	{"R+full fences", "Wx1 F.sc Wy1 | Wy2 F.sc Rx", "0/120", forbidden},
	{"S", "Wx2 Wy1 | Ry Wx1", "1/210", allowed},
	{"S+rel+acq", "Wx2 Wy1.rel | Ry.acq Wx1", "1/210", forbidden},

	{"CoRR", "Wx1 | Rx Rx", "10/100", forbidden},
	{"CoRR+acq", "Wx1.rel | Rx.acq Rx.acq", "10/100", forbidden},
	{"CoRR+fence", "Wx1 | Rx F.sc Rx", "10/100", forbidden},
	{"CoRR in order", "Wx1 | Rx Rx", "01/100", allowed},
	{"CoRR2", "Wx1 | Wx2 | Rx Rx | Rx Rx", "1221/200", forbidden},
	{"CoWW", "Wx1 Wx2 | Rx", "0/100", forbidden},
	{"CoWW+sc", "Wx1.sc Wx2 | Rx", "0/100", forbidden},
	{"CoWR", "Wx1 Rx | Wx2", "2/100", forbidden},
	{"CoWR+fence", "Wx1 F.ar Rx | Wx2.rel", "2/100", forbidden},
	{"CoWR in order", "Wx1 Rx | Wx2", "2/200", allowed},
	{"CoRW", "Rx Wx1 | Wx2", "2/200", forbidden},
	{"CoRW+acq", "Rx.acq Wx1.rel | Wx2.rel", "2/200", forbidden},
	{"two swaps", "Sx1 | Sx2", "00/200", forbidden},
	{"LB", "Rx Wy1 | Ry Wx1", "11/110", forbidden},
}

// The table is held against the axioms, and the model against both: it must give every outcome
// that they allow, and no other.
func TestLitmusTestsHaveTheOutcomesOfRC11(t *testing.T) {
	for _, row := range litmusTable {
		t.Run(row.name, func(t *testing.T) {
			p := parseLitmus(row.program)
			want, got := allowedByRC11(p), seenUnderTheScheduler(t, p, uint32(1500*(p[len(p)-1].thread+1)))
			assert.Equal(t, row.verdict != forbidden, want[row.outcome], "by the axioms")
			assert.Equal(t, row.verdict == allowed, got[row.outcome], "under the scheduler")
			if row.verdict == leftOut {
				assert.Subset(t, want, got)
			} else {
				assert.Equal(t, slices.Sorted(maps.Keys(want)), slices.Sorted(maps.Keys(got)))
			}
		})
	}
}

func randomLitmus(r *rand.Rand) (p litmusProgram) {
	orders := map[byte][]Order{
		'W': {Relaxed, Relaxed, Release, SeqCst}, 'R': {Relaxed, Relaxed, Acquire, SeqCst}, 'C': {Relaxed, Acquire, SeqCst},
		'S': {Relaxed, Acquire, Release, AcqRel, SeqCst}, 'F': {Acquire, Release, AcqRel, SeqCst, SeqCst, SeqCst},
	}
	threads := 2 + r.IntN(2)
	for thread := range threads {
		for i := range 5 - threads + r.IntN(2) {
			op := "WWWWRRRRSC"[r.IntN(10)]
			if i == 1 && r.IntN(2) == 0 {
				op = 'F'
			}
			p = append(p, litmusStep{thread: thread, word: r.IntN(2), value: len(p) + 1, op: op, order: orders[op][r.IntN(len(orders[op]))]})
		}
	}
	return p
}

// Right code must never fail, so no outcome may be one that RC11 forbids.
func TestRandomProgramsStayWithinRC11(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for range 150 {
		p := randomLitmus(r)
		want := allowedByRC11(p)
		for outcome := range seenUnderTheScheduler(t, p, 600) {
			require.True(t, want[outcome], "%s of %+v", outcome, p)
		}
	}
}

func TestRacesFollowTheOrders(t *testing.T) {
	for program, races := range map[string]bool{
		"Wy1.rel | Ry.acq": false, "Wy1.sc | Ry.sc": false, "F.rel Wy1 | Ry F.acq": false, "Sy1.ar | Sy2.ar": false, "F.sc Wy1 | Ry F.sc": false,
		"Wy1 | Ry": true, "Wy1.rel | Ry": true, "Wy1 | Ry.acq": true, "Wy1 F.rel | Ry F.acq": true, "F.rel Wy1 | F.acq Ry": true,
		"Sy1.acq | Sy2.ar": true, "Sy1.ar | Sy2.rel": true, "Cy.ar Wy1 | Ry.acq": true,
		"F.sc Wy1 | Ry.acq F.rel": false, "Wy1 F.sc | F.sc Ry": true, // two full fences order no plain memory by themselves
	} {
		raced := false
		simtest.Explore(sched.Options{Races: true}, func(r *sched.Run) {
			words, data := new([litmusWords]Word), new(int)
			run := func(thread int) (saw int) {
				for _, s := range parseLitmus(program) {
					if s.thread == thread {
						saw += s.take(words)
					}
				}
				return saw
			}
			simtest.Together(r, func() { sched.Write(data); run(0) }, func() {
				if run(1) == 1 {
					sched.Read(data)
				}
			})
		}, func(r *sched.Run, _ sched.Outcome) { raced = raced || r.Fault().Kind == failure.Race })
		assert.Equal(t, races, raced, program)
	}
}

func TestALockCarriesWhatRelaxedStepsDid(t *testing.T) {
	simtest.Explore(sched.Options{Races: true}, func(r *sched.Run) {
		lock, count := new(sync.Mutex), new(Word)
		add := func() {
			lock.Lock()
			defer lock.Unlock()
			count.Store(count.Load(Relaxed)+1, Relaxed)
		}
		simtest.Together(r, add, add, add)
		require.Equal(t, 3, count.Load(Relaxed))
	}, func(r *sched.Run, outcome sched.Outcome) { require.Equal(t, sched.Finished, outcome, r.Fault()) })
}

func TestALoopSoonSeesANewValue(t *testing.T) {
	var r sched.Run
	defer r.Close()
	longest := 0
	for dice := range uint32(400) {
		writerFirst := &search.Director{Strategy: &search.Replay{}, Hold: 500, Limit: search.Limit{Steps: 500, Work: 5000}}
		require.Equal(t, sched.Finished, r.Execute(sched.Options{Picker: writerFirst, Dice: dice, Races: true}, func() {
			flag := new(Word)
			simtest.Together(&r, func() { flag.Store(1, Relaxed) }, func() {
				for flag.Load(Relaxed) == 0 {
					longest = max(longest, sched.StaleLoads())
				}
			})
		}))
	}
	assert.Equal(t, 3, longest)
}

func TestAnOrderMustSuitItsStep(t *testing.T) {
	for complaint, step := range map[string]func(*Word){
		"cannot release": func(w *Word) { w.Load(Release) },
		"cannot acquire": func(w *Word) { w.Store(1, AcqRel) },
		"no kit.Order":   func(w *Word) { w.Add(1, SeqCst|Acquire) },
	} {
		simtest.Explore(sched.Options{}, func(*sched.Run) { step(new(Word)) }, func(r *sched.Run, _ sched.Outcome) {
			require.Equal(t, failure.Rule, r.Fault().Kind)
			require.Contains(t, r.Fault().Message, complaint)
		})
	}
}
