package checker_test

import (
	"fmt"
	"strings"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/checker/progress"
	"lockstep/checker/sim/sync"
)

// Queue is the kind of object to check.
type Queue interface {
	Enqueue(item int)
	Dequeue() (item int, ok bool)
}

// queueModel says what a queue does with one thread.
type queueModel struct{ items []int }

func (m *queueModel) Enqueue(item int) { m.items = append(m.items, item) }
func (m *queueModel) Describe() string { return history.Held(m.items, "[", "]") }

func (m *queueModel) Dequeue() (item int, ok bool) {
	if ok = len(m.items) > 0; ok {
		item, m.items = m.items[0], m.items[1:]
	}
	return item, ok
}

var queue = checker.Object[Queue]{
	Name: "queue", Model: func(int) Queue { return new(queueModel) },
	Ops: []checker.Op[Queue]{
		checker.Do1("Enqueue", Queue.Enqueue, checker.Item),
		checker.Try("Dequeue", Queue.Dequeue).ReadsIfFalse(),
	},
}

// lockedQueue is right. Its mutex is a stand-in, whose steps the scheduler sees.
type lockedQueue struct {
	mu sync.Mutex
	queueModel
}

func (q *lockedQueue) Enqueue(item int) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.queueModel.Enqueue(item)
}

func (q *lockedQueue) Dequeue() (int, bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.queueModel.Dequeue()
}

// quick is a hundredth of the usual search.
var quick = checker.Options{Effort: 0.01}

func Example() {
	found, err := queue.Verify(func(int) Queue { return new(lockedQueue) }, quick)
	fmt.Println(found, err)
	// Output: <nil> <nil>
}

// hastyQueue says that it is empty when it is only busy.
type hastyQueue struct{ lockedQueue }

func (q *hastyQueue) Dequeue() (int, bool) {
	if !q.mu.TryLock() {
		return 0, false
	}
	defer q.mu.Unlock()
	return q.queueModel.Dequeue()
}

// A failure comes shrunk and explained. Its token repeats the run.
func Example_failure() {
	newQueue := func(int) Queue { return new(hastyQueue) }
	found, _ := queue.Verify(newQueue, quick)
	story, _, _ := strings.Cut(found.Text(), "replay:")
	fmt.Print(story)

	again, _ := queue.Verify(newQueue, checker.Options{Replay: found.Replay})
	fmt.Println("again:", again.Title)
	// Output:
	// not linearizable: Enqueue(1) and Enqueue(2) had returned before thread 1's Dequeue() began, and thread 0's Dequeue() had begun and not yet returned, so the queue held [2] or [1, 2], and thread 1's Dequeue() had to return 1 or 2, not empty.
	//   thread 1: Enqueue(1)
	//   thread 1: returns
	//   thread 0: Enqueue(2)
	//   thread 0: returns
	//   thread 0: Dequeue()
	//   thread 0:   lockedQueue.mu.TryLock() → true
	//   thread 1: Dequeue()
	//   thread 1:   lockedQueue.mu.TryLock() → false
	//   thread 1: returns empty
	//   thread 0:   lockedQueue.mu.Unlock()
	//   thread 0: returns 1
	// again: not linearizable
}

// Buffer is a queue whose calls wait for room, or for an item.
type Buffer interface {
	Put(item int)
	Take() int
}

type bufferModel struct {
	checker.Waits
	queueModel
	capacity int
}

func (m *bufferModel) Put(item int) {
	m.WaitUntil(len(m.items) < m.capacity)
	m.Enqueue(item)
}

func (m *bufferModel) Take() int {
	item, ok := m.Dequeue()
	m.WaitUntil(ok)
	return item
}

var buffer = checker.Object[Buffer]{
	Name: "buffer", Size: checker.AtLeast(1), Model: func(capacity int) Buffer { return &bufferModel{capacity: capacity} },
	Ops: []checker.Op[Buffer]{checker.Do1("Put", Buffer.Put, checker.Item), checker.Ask("Take", Buffer.Take)},
}

// monitor has one condition, on which both sides wait.
type monitor struct {
	queueModel
	capacity int
	changed  *sync.Cond
	wake     func()
}

func newMonitor(capacity int) *monitor {
	changed := sync.NewCond(new(sync.Mutex))
	return &monitor{capacity: capacity, changed: changed, wake: changed.Broadcast}
}

func (m *monitor) Put(item int) {
	m.changed.L.Lock()
	defer m.changed.L.Unlock()
	for len(m.items) == m.capacity {
		m.changed.Wait()
	}
	m.Enqueue(item)
	m.wake()
}

func (m *monitor) Take() int {
	m.changed.L.Lock()
	defer m.changed.L.Unlock()
	for len(m.items) == 0 {
		m.changed.Wait()
	}
	item, _ := m.Dequeue()
	m.wake()
	return item
}

// The model says when a call may wait. Any other wait is a failure.
func ExampleWaits() {
	found, err := buffer.Verify(func(capacity int) Buffer { return newMonitor(capacity) }, quick)
	fmt.Println("with Broadcast:", found, err)

	found, _ = buffer.Verify(func(capacity int) Buffer {
		m := newMonitor(capacity)
		m.wake = m.changed.Signal // which may wake a thread on the same side
		return m
	}, quick)
	fmt.Println("with Signal:", found.Title)
	// Output:
	// with Broadcast: <nil> <nil>
	// with Signal: deadlock
}

// A queue behind a lock gives right results, but a thread that stops inside holds up all the others.
func ExamplePromise() {
	found, _ := queue.Verify(func(int) Queue { return new(lockedQueue) }, quick, progress.LockFree)
	fmt.Println(found.Title)
	// Output: not lock-free
}
