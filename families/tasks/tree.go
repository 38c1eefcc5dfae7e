package tasks

import (
	"sync/atomic"

	"lockstep/checker/gen"
)

// task computes for a while, and makes its subtasks in phases. Where there are joins, it joins all
// of one phase before it begins the next.
type task struct {
	id          int
	nanos       int
	phases      [][]*task
	newestFirst bool // the order of its joins

	state atomic.Int32
}

// The shapes of computation. Each has a size, n.
const (
	Fan       = iota // one task makes n others
	Chain            // each of n tasks makes the next
	Fibonacci        // the recursion for the nth number
	Waves            // one task makes two others, n times over, so that workers fall idle in between
	Matrix           // the product of two matrices of 2ⁿ by 2ⁿ blocks
	Strands          // one task begins n chains
)

var shapes = []struct {
	name    string
	largest int
	grow    func(t *tree, n int) *task
}{
	Fan:       {"fan", mostTasks, (*tree).fan},
	Chain:     {"chain", mostTasks, (*tree).chain},
	Fibonacci: {"fibonacci", 16, (*tree).fibonacci},
	Waves:     {"waves", 1000, (*tree).waves},
	Matrix:    {"matrix", 3, (*tree).product},
	Strands:   {"strands", 500, (*tree).strands},
}

const (
	mostTasks    = 10_000 // that one task makes, or that lie within each other
	taskNanos    = 2000
	blockNanos   = 6000 // for the product of two blocks
	strandLength = 8
)

// tree lists the tasks of one computation by id. The first is the root.
type tree []*task

func newTree(shape, size int) (t tree) {
	shapes[shape].grow(&t, size)
	return t
}

func (t *tree) add() *task {
	added := &task{id: len(*t), nanos: taskNanos}
	*t = append(*t, added)
	return added
}

func (t *task) then(subtasks int, grow func(i int) *task) *task {
	t.phases = append(t.phases, gen.Times(subtasks, grow))
	return t
}

func (t *tree) fan(n int) *task {
	return t.add().then(n, func(int) *task {
		leaf := t.add()
		leaf.nanos = blockNanos
		return leaf
	})
}

func (t *tree) chain(n int) *task {
	return t.add().then(min(n, 1), func(int) *task { return t.chain(n - 1) })
}

func (t *tree) fibonacci(n int) *task {
	call := t.add()
	if n < 2 {
		return call
	}
	call.newestFirst = n%2 == 0
	return call.then(2, func(i int) *task { return t.fibonacci(n - 1 - i) })
}

func (t *tree) waves(n int) *task {
	root := t.add()
	for range n {
		root.then(2, func(int) *task { return t.add() })
	}
	return root
}

// product multiplies eight pairs of quarters, and then adds the results up in pairs.
func (t *tree) product(n int) *task {
	call := t.add()
	if n == 0 {
		call.nanos = blockNanos
		return call
	}
	return call.then(8, func(int) *task { return t.product(n - 1) }).then(4, func(int) *task { return t.sum(n - 1) })
}

func (t *tree) sum(n int) *task {
	return t.add().then(4*min(n, 1), func(int) *task { return t.sum(n - 1) })
}

func (t *tree) strands(n int) *task {
	return t.add().then(n, func(int) *task { return t.chain(strandLength - 1) })
}

func (t tree) work() (nanos int) {
	for _, task := range t {
		nanos += task.nanos
	}
	return nanos
}

// span is the time that the task takes on any number of workers, if it joins after each phase.
func (t *task) span() int {
	nanos := t.nanos
	for _, phase := range t.phases {
		longest := 0
		for _, subtask := range phase {
			longest = max(longest, subtask.span())
		}
		nanos += longest
	}
	return nanos
}
