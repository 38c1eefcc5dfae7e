package multibuffer

import (
	"math/rand/v2"
	"slices"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// generate lets any thread be the writer. Mostly every reader takes part, since only then are all buffers needed.
func generate(r *rand.Rand, shape checker.Shape) checker.Scenario {
	const mostReads = 3 // it is the writer that should get far while a Read is under way
	values, readers := &gen.Items{Rand: r, Repeated: shape.Calls < 4 && gen.OneIn(r, 8)}, max(shape.Threads-1, 1)
	s := checker.Scenario{Size: min(readers+gen.Pick(r, 0, 0, 0, 0, 1, 2), mostReaders), Endless: shape.Endless}
	ids, writer := r.Perm(s.Size), r.IntN(readers+1)
	if shape.Contended {
		writer = gen.Pick(r, 0, readers, readers)
	}
	for range shape.Age(r) + r.IntN(2)*r.IntN(min(s.Size, 4)+2) {
		if s.Before = append(s.Before, values.Calls(1, 0, write)...); gen.OneIn(r, 2) {
			s.Before = append(s.Before, gen.Call(0, read, gen.Pick(r, ids...)))
		}
	}
	s.After = slices.Concat(gen.Each(read, ids[0]), values.Calls(r.IntN(3), 0, write), gen.Each(read, ids[len(ids)-1]))
	for thread := range readers + 1 {
		if count := shape.Length(r, thread); thread == writer {
			s.Threads = append(s.Threads, values.Calls(count+r.IntN(3), thread, write))
		} else {
			s.Threads, ids = append(s.Threads, gen.Repeat(min(count, mostReads), gen.Call(thread, read, ids[0]))), ids[1:]
		}
	}
	return s
}

// lapping has the writer go round any small ring of buffers during one Read.
func lapping(r *rand.Rand, shape checker.Shape) checker.Scenario {
	return checker.Scenario{Size: 1, Threads: [][]history.Op{gen.Each(read, 0), new(gen.Items).Calls(shape.Calls+r.IntN(3), 1, write)}}
}

// stagger stops each reader within its Read, a Write apart, so that each holds another buffer.
var stagger = checker.Search{
	Name: "stagger", Share: 12, Runs: 6, Generate: staggered, Strategy: func(r *rand.Rand) search.Strategy { return &staggerer{rand: r} },
	Shapes: []checker.Shape{{Threads: 3, Calls: 3}, {Threads: 4, Calls: 3}, {Threads: 6, Calls: 3}, {Threads: 10, Calls: 3}, {Threads: 70, Calls: 3}},
}

// staggered has the writer last.
func staggered(r *rand.Rand, shape checker.Shape) checker.Scenario {
	s := checker.Scenario{Size: shape.Threads - 1, After: gen.Each(read, 0)}
	for thread, id := range r.Perm(s.Size) {
		s.Threads = append(s.Threads, []history.Op{gen.Call(thread, read, id)})
	}
	s.Threads = append(s.Threads, new(gen.Items).Calls(s.Size+shape.Calls, s.Size, write))
	return s
}

type staggerer struct {
	rand   *rand.Rand
	steps  int // that each reader takes before it stops
	reader int // whose turn it is
}

func (s *staggerer) Begin() bool {
	s.steps, s.reader = 1+s.rand.IntN(5), 0
	return true
}

func (s *staggerer) Pick(r *sched.Run) sched.ThreadID {
	awake, writer := r.Awake(), r.Thread(sched.ThreadID(len(r.Threads())-1))
	for ; writer.Awake(); s.reader++ {
		reader := search.Worker(r, s.reader)
		switch {
		case reader == nil || reader == writer || writer.Position().Call < s.reader:
			return writer.ID
		case reader.Awake() && reader.Position().Before(sched.Position{Step: s.steps}):
			return reader.ID
		}
	}
	return awake[0]
}

// sequential leaves each reader's latest Read at another value, and has words that need all their bits.
func sequential(r *rand.Rand) (all []checker.Scenario) {
	for _, readers := range append(gen.Sizes(0), mostReaders) {
		for _, rounds := range []int{0, 2, 6, 3 * readers} {
			values, ops := &gen.Items{Rand: r, Repeated: rounds == 6}, gen.Each(read, readers-1)
			for i := range rounds {
				ops = slices.Concat(ops, values.Calls(1+r.IntN(2), 0, write), gen.Each(read, i%readers, r.IntN(readers))[:1+r.IntN(8)/7])
			}
			all = append(all, gen.Alone(readers, ops))
		}
	}
	for _, edge := range gen.Edges {
		all = append(all, gen.Alone(1, gen.Each(write, 1, edge), gen.Each(read, 0)))
	}
	return all
}

// valid reports whether ids are below the size, and only one thread writes or reads with any one id.
func valid(s checker.Scenario) bool {
	const writer = -1
	owners := map[int]int{}
	for thread, ops := range s.Threads {
		for _, op := range ops {
			role := op.Args[0]
			if op.Method == write {
				role = writer
			}
			if owner, taken := owners[role]; taken && owner != thread {
				return false
			}
			owners[role] = thread
		}
	}
	return !s.Any(func(op history.Op) bool { return op.Method == read && op.Args[0] >= s.Size })
}
