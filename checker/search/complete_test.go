package search_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/sched"
	"lockstep/checker/search"
	"lockstep/checker/sim"
	"lockstep/checker/sim/atomic"
	"lockstep/checker/sim/kit"
	simruntime "lockstep/checker/sim/runtime"
	"lockstep/checker/sim/sync"
	simtime "lockstep/checker/sim/time"
)

// world is the memory of one run of a random program, and what an observer could tell of that run.
type world struct {
	words  [3]atomic.Int64
	mutex  sync.Mutex
	rw     sync.RWMutex
	parker kit.Parker
	pipes  [2]chan int
	plain  int
	pool   sync.Pool
	node   atomic.Pointer[atomic.Int64]
	own    int // a family's state, behind steps of its own
	draw   func(n uint64) uint64

	calls []stamped
	// vain counts each thread's failed turns of a spin loop, and stuck tells whether the next would fail too.
	vain  [sched.MaxStrands]int
	stuck [sched.MaxStrands]func() bool
}

type stamped struct{ name, start, end, result int }

// instruction gives what it has seen. It is told what its call has seen so far.
type instruction func(w *world, seen int) int

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// spin calls the hooks that the rewriter puts into a loop.
func (w *world) spin(fails func() bool, stuck func() bool) {
	id := sched.Running().ID
	var loop sched.Loop
	for w.stuck[id] = stuck; loop.Turn() && fails(); w.vain[id]++ {
		sched.Tick()
	}
	w.vain[id] = 0
}

func (w *world) peek(word int) int64 { return *(*int64)(unsafe.Pointer(&w.words[word])) }

// randomInstruction gives one of so many steps, or about that.
func randomInstruction(r *rand.Rand, kinds []int) (_ instruction, steps int) {
	x, y, v, pipe := r.IntN(3), r.IntN(3), int64(r.IntN(2)), r.IntN(2)
	all := []struct {
		steps int
		do    instruction
	}{
		{1, func(w *world, _ int) int { return int(w.words[x].Load()) }},
		{1, func(w *world, seen int) int { w.words[(x+seen)%3].Store(v + 1); return 0 }},
		{1, func(w *world, _ int) int { return bit(w.words[x].CompareAndSwap(v, 1)) }},
		{1, func(w *world, _ int) int { return int(w.words[x].Swap(v)) }},
		{1, func(w *world, _ int) int { return int(w.words[x].Add(v)) }},
		{3, func(w *world, _ int) int {
			w.mutex.Lock()
			defer w.mutex.Unlock()
			*sched.Write(&w.plain)++
			return w.plain
		}},
		{1, func(w *world, _ int) int { return bit(w.mutex.TryLock()) }},
		{1, func(w *world, _ int) int { w.mutex.Lock(); return 0 }},
		{3, func(w *world, _ int) int { w.rw.RLock(); defer w.rw.RUnlock(); return 0 }},
		{3, func(w *world, _ int) int { w.rw.Lock(); defer w.rw.Unlock(); return 0 }},
		{1, func(w *world, _ int) int { w.parker.Unpark(); return 0 }},
		{2, func(w *world, _ int) int { w.parker.Park(); return 0 }},
		{2, func(w *world, _ int) int { sim.To(w.pipes[pipe]).Send(x); return 0 }},
		{2, func(w *world, _ int) int { return sim.From(w.pipes[pipe]).Receive() }},
		{1, func(w *world, _ int) int { return 1 + sim.TrySelect(sim.From(w.pipes[pipe]).Case()) }},
		{1, func(w *world, _ int) int { return int(w.words[w.draw(2)].Load()) }},
		{2, func(w *world, _ int) int {
			got, _ := w.pool.Get().(int)
			w.pool.Put(x + got + 1)
			return got
		}},
		{1, func(w *world, _ int) int { sched.Milestone(); w.own = 3*w.own + x + 1; return w.own }},
		{3, func(w *world, _ int) int {
			old := w.node.Swap(kit.Alloc[atomic.Int64]())
			kit.Free(old)
			return sched.LiveNodes()
		}},
		{2, func(w *world, _ int) int {
			if node := w.node.Load(); node != nil {
				return int(node.Add(1))
			}
			return 0
		}},
		{2, func(w *world, _ int) int {
			sched.Go(sched.Goroutine, func() { w.words[x].Add(1) })
			return 0
		}},
		{0, func(w *world, seen int) int {
			if seen == int(v) {
				*sched.Write(&w.plain)++
			}
			return 0
		}},
		{3, func(w *world, _ int) int {
			w.spin(func() bool { return w.words[x].Load() == v }, func() bool { return w.peek(x) == v })
			return 0
		}},
		{4, func(w *world, _ int) int {
			w.spin(func() bool { return w.words[x].Load() == w.words[y].Load() }, func() bool { return w.peek(x) == w.peek(y) })
			return 0
		}},
		{3, func(w *world, _ int) int {
			w.spin(func() bool { return !w.words[x].CompareAndSwap(0, 1) }, func() bool { return w.peek(x) != 0 })
			w.words[x].Store(0)
			return 0
		}},
		{3, func(w *world, _ int) int { // only a turn that fails reads the plain variable
			w.spin(func() bool { return w.words[x].Load() == v && *sched.Read(&w.plain) >= 0 }, func() bool { return w.peek(x) == v })
			return 0
		}},
		{3, func(w *world, _ int) int {
			w.spin(func() bool { return w.words[x].Swap(1) == 1 }, func() bool { return w.peek(x) == 1 })
			w.words[x].Store(0)
			return 0
		}},
	}
	chosen := all[kinds[r.IntN(len(kinds))]%len(all)]
	return chosen.do, chosen.steps
}

// program has instructions by thread and call.
type program [][][]instruction

func randomProgram(seed uint64) program {
	r := rand.New(rand.NewPCG(seed, 0))
	kinds := []int{0, 1, r.IntN(1000), r.IntN(1000), r.IntN(1000)}
	threads := 2 + r.IntN(2)
	p := make(program, threads)
	for i, left := 0, 22-4*threads; left > 0; i++ {
		do, steps := randomInstruction(r, kinds)
		calls := &p[i%threads]
		if len(*calls) == 0 || r.IntN(4) == 0 {
			*calls, left = append(*calls, nil), left-bit(steps == 0)
		}
		(*calls)[len(*calls)-1], left = append((*calls)[len(*calls)-1], do), left-steps
	}
	return p
}

func (p program) run(r *sched.Run, options sched.Options, w *world) sched.Outcome {
	*w = world{pipes: [2]chan int{make(chan int), make(chan int, 1)}, draw: sched.Draw}
	if b, ok := options.Picker.(*bruteForce); ok {
		w.draw = b.choose
	}
	return r.Execute(options, func() {
		for thread, calls := range p {
			r.Spawn(func() {
				for i, instructions := range calls {
					r.BeginCall(thread, i)
					seen := 0
					for _, do := range instructions {
						seen = 7*seen + do(w, seen)
					}
					call, end := r.EndCall()
					w.calls = append(w.calls, stamped{100*thread + i, call.Start, end, seen})
				}
			})
		}
		r.Join()
	})
}

// ending is the outcome of a run, its memory and its history.
func (w *world) ending(r *sched.Run, outcome sched.Outcome) string {
	if outcome == sched.Faulted {
		return "fault"
	}
	const never = 1 << 30
	calls := slices.Clone(w.calls)
	for _, t := range r.Threads() {
		if c := t.Call(); c.Open && c.Start > 0 {
			calls = append(calls, stamped{100*c.Caller + c.Method, c.Start, never, -1})
		}
	}
	slices.SortFunc(calls, func(a, b stamped) int { return a.name - b.name })
	text := fmt.Append(nil, outcome == sched.Finished, w.peek(0), w.peek(1), w.peek(2), w.plain)
	for _, a := range calls {
		text = fmt.Append(text, " ", a.name, a.result, ":")
		for _, b := range calls {
			text = append(text, byte('0'+bit(a.end < b.start)))
		}
	}
	return string(text)
}

// bruteForce tries every thread at every step, but lets a spin loop fail only twice while it is sure to fail again.
type bruteForce struct {
	*world
	path  [][2]uint64 // taken, and ways
	depth int
}

func (b *bruteForce) Pick(r *sched.Run) sched.ThreadID {
	able := slices.DeleteFunc(slices.Clone(r.Enabled()), func(id sched.ThreadID) bool { return b.vain[id] >= 2 && b.stuck[id]() })
	if len(able) == 0 {
		return sched.Stop
	}
	return able[b.choose(uint64(len(able)))]
}

func (b *bruteForce) choose(ways uint64) uint64 {
	if b.depth == len(b.path) {
		b.path = append(b.path, [2]uint64{0, ways})
	}
	b.depth++
	return b.path[b.depth-1][0]
}

func (b *bruteForce) next() bool {
	for b.depth = 0; len(b.path) > 0; b.path = b.path[:len(b.path)-1] {
		last := &b.path[len(b.path)-1]
		if last[0]++; last[0] < last[1] {
			return true
		}
	}
	return false
}

// programs is how many are compared. The slow tests raise it.
var programs = 150

func TestCompleteReachesJustWhatBruteForceDoes(t *testing.T) {
	const mostSchedules = 20_000
	var run sched.Run
	defer run.Close()
	var w world
	var compared, faulty, schedules, finished int
	for seed := range uint64(programs) {
		p := randomProgram(seed)
		want, brute, made := map[string]bool{}, &bruteForce{world: &w}, 0
		for more := true; more && made <= mostSchedules && !want["fault"]; more = brute.next() {
			outcome := p.run(&run, sched.Options{Picker: brute, Races: true}, &w)
			want[w.ending(&run, outcome)], made = true, made+1
		}
		got, complete, judged := map[string]bool{}, &search.Complete{}, 0
		for !got["fault"] && complete.Begin(&run) {
			if outcome := p.run(&run, complete.Options(), &w); complete.End() || outcome == sched.Faulted {
				got[w.ending(&run, outcome)], judged = true, judged+1
			}
		}
		switch {
		case complete.Obstacle() != "": // two threads that swap in vain keep waking each other
			require.Contains(t, []string{search.Spinning, search.TooMany, "too many goroutines"}, complete.Obstacle(), "seed %d", seed)
		case want["fault"]: // which ends a search
			require.True(t, got["fault"], "seed %d", seed)
			faulty++
		case made > mostSchedules && !got["fault"]:
			require.Subset(t, got, want, "seed %d", seed)
		case made <= mostSchedules:
			require.Equal(t, slices.Sorted(maps.Keys(want)), slices.Sorted(maps.Keys(got)), "seed %d", seed)
			compared, schedules, finished = compared+1, schedules+made, finished+judged
		}
	}
	t.Logf("%d programs compared in full, in %d runs for %d schedules; %d more have a fault", compared, finished, schedules, faulty)
	assert.Greater(t, compared, programs/2)
	assert.Greater(t, faulty, programs/50)
	assert.Less(t, finished, schedules/4)
}

// cover searches two threads that each make one call of body.
func cover(body func(w *world)) (finished int, obstacle string) {
	var run sched.Run
	defer run.Close()
	var w world
	call := [][]instruction{{func(w *world, _ int) int { body(w); return 0 }}}
	complete := &search.Complete{}
	for complete.Begin(&run) {
		program{call, call}.run(&run, complete.Options(), &w)
		finished += bit(complete.End())
	}
	return finished, complete.Obstacle()
}

func TestCompleteFinishesOneRunOfEachKind(t *testing.T) {
	finished, obstacle := cover(func(w *world) {
		for range 10 {
			w.words[0].Load()
		}
	})
	assert.Empty(t, obstacle)
	assert.Equal(t, 3, finished, "of 184,756 schedules: one call comes first, or the other, or they overlap")
}

func TestCompleteNamesWhatItCannotCover(t *testing.T) {
	var register kit.SafeBoolMRSW
	for want, body := range map[string]func(*world){
		"random draws":             func(*world) { sched.Draw(100) },
		"clocks and timers":        func(*world) { simtime.NewTimer(time.Second) },
		"the number of processors": func(*world) { simruntime.NumCPU() },
		"kit.Word":                 func(*world) { new(kit.Word).Load(kit.Relaxed) },
		"kit.LLSC": func(*world) {
			var word kit.LLSC[int]
			_, link := word.LoadLinked()
			word.StoreConditional(link, 1)
		},
		"atomics that overlap": func(w *world) {
			w.words[0].Load()
			(*[2]atomic.Int32)(unsafe.Pointer(&w.words[0]))[1].Load()
		},
		"the garbage of a safe register": func(*world) {
			if register.Read(); sched.Caller() == 0 {
				register.Write(true)
			}
		},
		"too many goroutines": func(*world) {
			for range sched.MaxStrands {
				sched.Go(sched.Goroutine, func() {})
			}
		},
		search.TooLong: func(*world) {
			for range 5000 {
				new(atomic.Int64).Load()
			}
		},
		search.Spinning: func(w *world) {
			var loop sched.Loop
			for turns := 0; loop.Turn(turns) && turns < 900 && w.words[0].Load() == 0; turns++ {
				sched.Tick()
			}
		},
	} {
		_, obstacle := cover(body)
		assert.Equal(t, want, obstacle)
	}
}

func TestASeededGeneratorIsAnObstacleWhereOtherDiceWouldBendIt(t *testing.T) {
	for randomised, want := range map[bool]string{true: "random draws", false: ""} {
		var run sched.Run
		complete := &search.Complete{}
		for complete.Begin(&run) {
			options := complete.Options()
			options.Randomised, options.Dice = randomised, sched.UniformDice(1)
			run.Execute(options, func() { sched.Redraws() })
			complete.End()
		}
		assert.Equal(t, want, complete.Obstacle())
	}
}
