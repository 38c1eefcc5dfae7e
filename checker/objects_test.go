package checker_test

import (
	"context"
	"errors"
	"slices"
	"time"

	"lockstep/checker"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
	simcontext "lockstep/checker/sim/context"
	"lockstep/checker/sim/sync"
	simtime "lockstep/checker/sim/time"
)

// These objects are described as an instructor would, with no scenarios of their own. Each has one
// implementation, which a flag makes subtly wrong.

func holding(l sync.Locker) (unlock func()) { l.Lock(); return l.Unlock }

// lapse gives up a lock for a moment.
func lapse(l sync.Locker, lapses bool) {
	if lapses {
		l.Unlock()
		defer l.Lock()
	}
}

// lapsingQueue looks at the oldest item, and removes it a moment later. [Queue] is in the examples.
type lapsingQueue struct {
	lockedQueue
	wrong bool
}

func (q *lapsingQueue) Dequeue() (item int, ok bool) {
	defer holding(&q.mu)()
	if ok = len(q.items) > 0; ok {
		item = q.items[0]
		lapse(&q.mu, q.wrong)
		q.queueModel.Dequeue()
	}
	return item, ok
}

type node struct {
	item int
	next atomic.Pointer[node]
}

// linkedQueue is Michael and Scott's. It is wrong if it links a node with a plain Store.
type linkedQueue struct {
	head, tail atomic.Pointer[node]
	wrong      bool
}

func newLinkedQueue(_ int, wrong bool) Queue {
	q, sentinel := &linkedQueue{wrong: wrong}, new(node)
	q.head.Store(sentinel)
	q.tail.Store(sentinel)
	return q
}

func (q *linkedQueue) Enqueue(item int) {
	for n := (&node{item: item}); ; sched.Tick() {
		last := q.tail.Load()
		if next := last.next.Load(); next != nil {
			q.tail.CompareAndSwap(last, next)
			continue
		}
		if q.wrong {
			last.next.Store(n)
		} else if !last.next.CompareAndSwap(nil, n) {
			continue
		}
		q.tail.CompareAndSwap(last, n)
		return
	}
}

func (q *linkedQueue) Dequeue() (int, bool) {
	for ; ; sched.Tick() {
		first := q.head.Load()
		if next := first.next.Load(); next == nil {
			return 0, false
		} else if q.head.CompareAndSwap(first, next) {
			return next.item, true
		}
	}
}

// oneCondBuffer has one condition for both sides, so a Signal may go to the wrong one.
func oneCondBuffer(capacity int, wrong bool) Buffer {
	b := newMonitor(capacity)
	if wrong {
		b.wake = b.changed.Signal
	}
	return b
}

type lockModel struct {
	checker.Waits
	held bool
}

func (m *lockModel) Lock(int)   { m.WaitUntil(!m.held); m.held = true }
func (m *lockModel) Unlock(int) { m.held = false }

func (m *lockModel) TryLock(time.Duration) (got bool) {
	got, m.held = !m.held, true
	return got
}

type locker interface {
	Lock(id int)
	Unlock(id int)
}

var lockObject = checker.Object[locker]{
	Name: "lock", Size: checker.Between(2, 2), Model: func(int) locker { return new(lockModel) },
	Ops: []checker.Op[locker]{
		checker.Do1("Lock", locker.Lock, checker.Caller),
		checker.Do1("Unlock", locker.Unlock, checker.Caller).Releases("Lock"),
	},
}

// peterson is wrong if it gives way before it raises its flag.
type peterson struct {
	flag   [2]atomic.Bool
	victim atomic.Int64
	wrong  bool
}

func (p *peterson) Unlock(id int) { p.flag[id].Store(false) }

func (p *peterson) Lock(id int) {
	p.flag[id].Store(!p.wrong)
	p.victim.Store(int64(id))
	p.flag[id].Store(true)
	for p.flag[1-id].Load() && p.victim.Load() == int64(id) {
		sched.Tick()
	}
}

type timedLocker interface {
	TryLock(patience time.Duration) bool
	Unlock(id int)
}

var timedLockObject = checker.Object[timedLocker]{
	Name: "lock", Size: checker.AtLeast(1), Model: func(int) timedLocker { return new(lockModel) },
	Ops: []checker.Op[timedLocker]{
		checker.Ask1("TryLock", timedLocker.TryLock, checker.Patience),
		checker.Do1("Unlock", timedLocker.Unlock, checker.Caller).Releases("TryLock"),
	},
}

// timedLock is wrong if it gives up at once when it loses a race for a lock that looked free.
type timedLock struct {
	held  atomic.Bool
	wrong bool
}

func (l *timedLock) Unlock(int) { l.held.Store(false) }

func (l *timedLock) TryLock(patience time.Duration) bool {
	for start := simtime.Now(); ; sched.Tick() {
		if !l.held.Load() {
			if won := l.held.CompareAndSwap(false, true); won || l.wrong {
				return won
			}
		}
		if simtime.Since(start) >= patience {
			return false
		}
	}
}

// A keyed lock is released with the key that took it.
type keyedLocker interface {
	Lock(key int)
	Unlock(key int)
}

type keyedModel struct {
	checker.Waits
	held [3]bool
}

func (m *keyedModel) Lock(key int)   { m.WaitUntil(!m.held[key]); m.held[key] = true }
func (m *keyedModel) Unlock(key int) { m.held[key] = false }

var lockKey = checker.Amount(0, 2)

var keyedLockObject = checker.Object[keyedLocker]{
	Name: "table of locks", Model: func(int) keyedLocker { return new(keyedModel) },
	Ops: []checker.Op[keyedLocker]{
		checker.Do1("Lock", keyedLocker.Lock, lockKey),
		checker.Do1("Unlock", keyedLocker.Unlock, lockKey).Releases("Lock"),
	},
}

// keyedLock is wrong if its last key has no lock.
type keyedLock struct {
	locks [3]sync.Mutex
	wrong bool
}

func (l *keyedLock) Lock(key int) {
	if l.locks[key].Lock(); l.wrong && key == 2 {
		l.locks[key].Unlock()
	}
}

func (l *keyedLock) Unlock(key int) {
	if !l.wrong || key != 2 {
		l.locks[key].Unlock()
	}
}

type mailbox interface {
	Send(item int)
	Receive(ctx context.Context) (int, error)
}

type mailboxModel struct {
	checker.Waits
	queueModel
}

func (m *mailboxModel) Send(item int) { m.Enqueue(item) }

func (m *mailboxModel) Receive(ctx context.Context) (int, error) {
	if item, ok := m.Dequeue(); ok {
		return item, nil
	}
	m.WaitUntil(ctx.Err() != nil)
	return 0, ctx.Err()
}

var mailboxObject = checker.Object[mailbox]{
	Name: "queue", Model: func(int) mailbox { return new(mailboxModel) },
	Ops: []checker.Op[mailbox]{
		checker.Do1("Send", mailbox.Send, checker.Item),
		checker.Try1("Receive", mailbox.Receive, checker.Context).ReadsIfFalse(),
	},
}

// condMailbox is wrong if it tells of a cancellation without the lock, when a receiver is about to sleep.
type condMailbox struct {
	queueModel
	changed *sync.Cond
	wrong   bool
}

func (m *condMailbox) Send(item int) {
	defer holding(m.changed.L)()
	m.Enqueue(item)
	m.changed.Broadcast()
}

func (m *condMailbox) Receive(ctx context.Context) (int, error) {
	defer simcontext.AfterFunc(ctx, func() {
		if !m.wrong {
			defer holding(m.changed.L)()
		}
		m.changed.Broadcast()
	})()
	defer holding(m.changed.L)()
	for ; ; m.changed.Wait() {
		if item, ok := m.Dequeue(); ok {
			return item, nil
		} else if err := ctx.Err(); err != nil {
			return 0, err
		}
	}
}

type bank interface {
	Transfer(from, to, amount int) bool
	Balance(account int) int
}

type ledger [3]int

func (l *ledger) Balance(account int) int { return l[account] }

func (l *ledger) Transfer(from, to, amount int) bool {
	if l[from] < amount {
		return false
	}
	l[from] -= amount
	l[to] += amount
	return true
}

var account = checker.Between(0, 2)

var bankObject = checker.Object[bank]{
	Name: "bank", Model: func(int) bank { return &ledger{5, 5, 5} },
	Ops: []checker.Op[bank]{
		checker.Ask3("Transfer", bank.Transfer, account, account, checker.Amount(1, 5)).ReadsIfFalse(),
		checker.Ask1("Balance", bank.Balance, account).Reads(),
	},
}

// lockedBank is wrong if money is on its way for a moment.
type lockedBank struct {
	mu sync.Mutex
	ledger
	wrong bool
}

func (b *lockedBank) Balance(account int) int { defer holding(&b.mu)(); return b.ledger[account] }

func (b *lockedBank) Transfer(from, to, amount int) bool {
	defer holding(&b.mu)()
	if b.ledger[from] < amount {
		return false
	}
	b.ledger[from] -= amount
	lapse(&b.mu, b.wrong)
	b.ledger[to] += amount
	return true
}

type write struct{ Cell, Value int }

// memory runs a transaction, and gives the values that it has replaced.
type memory interface{ Swap(writes []write) []int }

type cells [3]int

func (c *cells) Swap(writes []write) (old []int) {
	for _, w := range writes {
		old, c[w.Cell] = append(old, c[w.Cell]), w.Value
	}
	return old
}

var memoryObject = checker.Object[memory]{
	Name: "memory", Model: func(int) memory { return new(cells) },
	Ops: []checker.Op[memory]{checker.Ask1("Swap", memory.Swap, checker.List[write](3, checker.Between(0, 2), checker.Item))},
}

// lockedMemory is wrong if each write is a transaction of its own.
type lockedMemory struct {
	mu sync.Mutex
	cells
	wrong bool
}

func (m *lockedMemory) Swap(writes []write) (old []int) {
	defer holding(&m.mu)()
	for i := range writes {
		old = append(old, m.cells.Swap(writes[i:i+1])...)
		lapse(&m.mu, m.wrong)
	}
	return old
}

type document struct {
	Text    string
	Version int
}

type store interface {
	Save(name, text string) document
	Load(name string) (document, error)
	Delete(name string) error
}

var errMissing = errors.New("no such document")

type shelf map[string]document

func (s shelf) Save(name, text string) document {
	s[name] = document{text, s[name].Version + 1}
	return s[name]
}

func (s shelf) Load(name string) (document, error) {
	if d, ok := s[name]; ok {
		return d, nil
	}
	return document{}, errMissing
}

func (s shelf) Delete(name string) error {
	_, err := s.Load(name)
	delete(s, name)
	return err
}

var documentName = checker.OneOf("a", "", "ünï")

var storeObject = checker.Object[store]{
	Name: "store", Model: func(int) store { return &shelf{} },
	Ops: []checker.Op[store]{
		checker.Ask2("Save", store.Save, documentName, checker.OneOf("x", "y")),
		checker.Try1("Load", store.Load, documentName).Reads(),
		checker.Ask1("Delete", store.Delete, documentName).ReadsIfFalse(),
	},
}

// lockedStore is wrong if it checks and deletes apart. Its errors are not the model's, nor are the values beside them.
type lockedStore struct {
	mu sync.RWMutex
	shelf
	wrong bool
}

func (s *lockedStore) Save(name, text string) document {
	defer holding(&s.mu)()
	return s.shelf.Save(name, text)
}

func (s *lockedStore) Load(name string) (document, error) {
	defer holding(s.mu.RLocker())()
	if d, ok := s.shelf[name]; ok {
		return d, nil
	}
	return document{Version: -1}, errors.New("not found: " + name)
}

func (s *lockedStore) Delete(name string) error {
	defer holding(&s.mu)()
	_, err := s.shelf.Load(name)
	if err == nil {
		lapse(&s.mu, s.wrong)
		delete(s.shelf, name)
	}
	return err
}

// bagModel hands out any of its items. They are sorted, so that the order of their coming leaves no mark.
type bagModel struct {
	checker.Chooses
	items []int
}

func (m *bagModel) Enqueue(item int) { m.items = append(m.items, item); slices.Sort(m.items) }

func (m *bagModel) Dequeue() (item int, ok bool) {
	if ok = len(m.items) > 0; ok {
		at := m.Choose(len(m.items))
		item = m.items[at]
		m.items = slices.Delete(m.items, at, at+1)
	}
	return item, ok
}

var bagObject = checker.Object[Queue]{Name: "bag", Ops: queue.Ops, Model: func(int) Queue { return new(bagModel) }}

// stackBag hands out the newest item, which is seldom the model's first choice. It is wrong if it
// removes whatever is on top a moment later.
type stackBag struct {
	lockedQueue
	wrong bool
}

func (b *stackBag) Dequeue() (item int, ok bool) {
	defer holding(&b.mu)()
	if ok = len(b.items) > 0; ok {
		item = b.items[len(b.items)-1]
		lapse(&b.mu, b.wrong)
		b.items = b.items[:max(len(b.items)-1, 0)]
	}
	return item, ok
}
