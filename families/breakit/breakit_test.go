package breakit

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/gen"
	"lockstep/checker/sched"
	"lockstep/checker/sim/atomic"
	"lockstep/checker/sim/sync"
)

// The objects here are those of no exercise, so their schedules give nothing away.

// tickets reads and then writes, or with a swap tries again until that works.
type tickets struct {
	value *atomic.Int64
	swaps bool
}

func (c tickets) Next(int) int {
	seen := c.value.Load()
	for c.swaps && !c.value.CompareAndSwap(seen, seen+1) {
		sched.Tick()
		seen = c.value.Load()
	}
	if !c.swaps {
		c.value.Store(seen + 1)
	}
	return int(seen)
}

type dispenser interface{ Next(id int) int }

type count struct{ next int }

func (c *count) Next(int) int { c.next++; return c.next - 1 }

func counter(swaps bool) flawed {
	object := checker.Object[dispenser]{
		Name: "counter", Model: func(int) dispenser { return new(count) }, Scenarios: gen.Rounds{}.Scenarios(),
		Ops: []checker.Op[dispenser]{checker.Ask1("Next", dispenser.Next, checker.Caller)},
	}
	newTickets := func() tickets { return tickets{sched.Built(sched.Made(new(atomic.Int64), "value")), swaps} }
	return flawed{Target: bind(object, newTickets), threads: 2}
}

// rusty is a lock that cannot be opened again.
type rusty struct{ taken atomic.Bool }

func newRusty() *rusty { return sched.Made(new(rusty), "") }

func (l *rusty) Lock(int) {
	for !l.taken.CompareAndSwap(false, true) {
		sched.Tick()
	}
}

func (l *rusty) Unlock(int) {}

// turnstile is a barrier for one round only.
type turnstile struct{ arrived atomic.Int64 }

func (b *turnstile) Await(int) {
	for b.arrived.Add(1); b.arrived.Load() < 2; {
		sched.Tick()
	}
}

// mailbox is a queue whose Put never waits, and wakes a taker unless the item is 0.
type mailbox struct {
	mu     sync.Mutex
	filled *sync.Cond
	items  []int
}

func newMailbox() *mailbox {
	m := sched.Made(new(mailbox), "")
	m.filled = sync.NewCond(&m.mu)
	return m
}

func (m *mailbox) Put(item int) {
	m.mu.Lock()
	if m.items = append(m.items, item); item != 0 {
		m.filled.Signal()
	}
	m.mu.Unlock()
}

func (m *mailbox) Take() (item int) {
	m.mu.Lock()
	for len(m.items) == 0 {
		m.filled.Wait()
	}
	item, m.items = m.items[0], m.items[1:]
	m.mu.Unlock()
	return item
}

// pile is a deque whose calls take no steps, and whose thief takes from the wrong end.
type pile struct{ items []int }

func (p *pile) PushBottom(item int) { p.items = append(p.items, item) }
func (p *pile) Steal() (int, bool)  { return p.PopBottom() }

func (p *pile) PopBottom() (item int, ok bool) {
	if last := len(p.items) - 1; last >= 0 {
		item, ok, p.items = p.items[last], true, p.items[:last]
	}
	return item, ok
}

func given[F any](t testing.TB, newFlawed func() F) flawed {
	t.Helper()
	target, err := flawedOf(newFlawed)
	require.NoError(t, err)
	return target
}

// schedule reads steps such as "0Load 1Store".
func schedule(text string) (steps []Step) {
	for field := range strings.FieldsSeq(text) {
		steps = append(steps, Step{Thread: int(field[0] - '0'), Do: field[1:]})
	}
	return steps
}

func TestVerdicts(t *testing.T) {
	lock, lossy, queue := given(t, newRusty), counter(false), given(t, newMailbox)
	barrier, deque := given(t, func() *turnstile { return sched.Made(new(turnstile), "") }), given(t, func() *pile { return new(pile) })
	const asleep = "0Take() 0Lock 0Wait "
	for name, tc := range map[string]struct {
		target flawed
		steps  string
		breaks failure.Kind // empty if the attempt fails
		says   string
	}{
		"a lost update":                 {lossy, "0Next(0) 1Next(1) 0Load 1Load 1Store 0Store", failure.Consistency, ""},
		"unfinished calls run on":       {lossy, "1Next(1) 1Load 0Next(0)", failure.Consistency, ""},
		"in the order of their threads": {lossy, "0Next(0) 0Load 1Next(1)", "", "every call returned"},
		"no steps":                      {lossy, "", "", "has no steps"},
		"another operation":             {lossy, "0Next(0) 0Store 7Load", "", `Step 2 of your schedule is {0, "Store"}, but the next step of thread 0's Next(0) is a Load`},
		"a step outside a call":         {lossy, "0Next(0) 1Load", "", "thread 1 has not begun a call"},
		"a step after the return":       {lossy, "0Next(0) 0Load 0Store 0Load 0Next(0)", "", "Next(0) has returned"},
		"a call inside a call":          {lossy, "0Next(0) 0Load 0Next(0)", "", "is a Store"},
		"another thread's id":           {lossy, "0Next(1)", "", `thread 0 can only begin "Next(0)"`},
		"a third thread":                {lossy, "2Next(2)", "", "only the threads 0 and 1"},
		"a break and then nonsense":     {lossy, "0Next(0) 1Next(1) 0Load 1Load 1Store 0Store 0Store", "", "Step 7"},
		"waiting for a free lock":       {lock, "0Lock(0) 0CompareAndSwap 0Unlock(0) 1Lock(1)", failure.Deadlock, "goes round the loop"},
		"waiting for a held lock":       {lock, "0Lock(0) 0CompareAndSwap 1Lock(1) 1CompareAndSwap", "", "as it should"},
		"locking twice":                 {lock, "0Lock(0) 0CompareAndSwap 0Lock(0)", "", "lock and unlock in turn"},
		"unlocking the other's lock":    {lock, "0Lock(0) 0CompareAndSwap 1Unlock(1)", "", "lock and unlock in turn"},
		"a call without its brackets":   {lock, "0Lock", "", `has not begun a call; it can begin "Lock(0)" or "Unlock(0)"`},
		"an operation with brackets":    {lossy, "0Next(0) 0Load()", "", "without brackets"},

		"one update for another":  {barrier, "0Await(0) 0CompareAndSwap", "", "is an Add"},
		"waiting for a latecomer": {barrier, "0Await(0) 0Add 0Load", "", "has not arrived"},
		"leaving a round early":   {barrier, "0Await(0) 0Add 1Await(1) 1Add 1Load 1Await(1)", failure.Consistency, "round 2"},

		"a lost wake-up":               {queue, asleep + "2Put(0)", failure.Deadlock, "no reason to wait"},
		"a wake-up":                    {queue, asleep + "2Put(1) 2Lock 2Signal 2Unlock 0Lock 0Unlock", "", "every call returned"},
		"a wake-up in vain":            {queue, asleep + "2Put(1) 2Lock 2Signal 2Unlock 1Take() 1Lock 1Unlock 0Lock 0Wait", "", "is empty"},
		"a sleeper's step":             {queue, asleep + "0Lock 1Take()", "", "nobody has woken it"},
		"when all are asleep":          {queue, asleep + "2Put(0) 2Lock 2Unlock 0Lock", "", "nobody has woken it"},
		"nonsense when all are asleep": {queue, asleep + "2Put(0) 2Lock 2Unlock 3Lock", "", "only the threads 0, 1 and 2"},
		"a lock that is held":          {queue, "0Take() 0Lock 1Put(1) 1Lock", "", "holds the lock"},
		"waking into a held lock":      {queue, asleep + "2Put(1) 2Lock 2Signal 0Lock", "", "holds the lock"},

		"the wrong end":         {deque, "1Steal()", failure.Consistency, "had to return 10"},
		"a thief at the bottom": {deque, "1PopBottom()", "", `thread 1 can only begin "Steal()"`},
		"an owner who steals":   {deque, "0Steal()", "", `thread 0 can only begin "PushBottom(k)" or "PopBottom()"`},
		"a full array":          {deque, strings.Repeat("0PushBottom(1) ", 13), "", "Step 13"},
	} {
		t.Run(name, func(t *testing.T) {
			shown, broken, err := tc.target.attempt(schedule(tc.steps))
			require.NoError(t, err)
			require.Equal(t, tc.breaks != "", broken)
			assert.Equal(t, cmp.Or(tc.breaks, failure.Result), shown.Kind)
			assert.Contains(t, shown.Message, tc.says)
			assert.NotNil(t, shown.Trace)
		})
	}
}

func TestTheTraceNumbersEveryStepUpToTheImpossibleOne(t *testing.T) {
	shown, _, err := counter(false).attempt(schedule("1Next(1) 1Load 1Store 0Load"))
	require.NoError(t, err)
	assert.Equal(t, []string{"thread 0", "thread 1"}, shown.Trace.Threads)
	assert.Equal(t, []failure.Event{
		{Kind: failure.EventCall, Thread: 1, Number: 1, Text: "Next(1)", View: 1},
		{Kind: failure.EventStep, Thread: 1, Number: 2, Text: "value.Load() → 0", View: 1},
		{Kind: failure.EventStep, Thread: 1, Number: 3, Text: "value.Store(1)", View: 2},
		{Kind: failure.EventReturn, Thread: 1, Text: "0", View: 2},
		{Kind: failure.EventNote, Thread: 0, Number: 4, Text: "Load is impossible here", Blamed: true, View: 2},
	}, shown.Trace.Events)
}

func TestANewThatGivesNoSchedule(t *testing.T) {
	for kind, newSchedule := range map[failure.Kind]func() []Step{
		failure.Panic: func() []Step { panic("TODO") },
		failure.Limit: func() []Step { return slices.Repeat([]Step{{0, "Load"}}, maxSteps+1) },
	} {
		shown, right, err := Bind(newSchedule, newRusty).Answer()
		require.NoError(t, err)
		assert.False(t, right)
		assert.Equal(t, kind, shown.Kind)
	}
}

// Schedules grow by random steps, and keep those that are possible.
func TestNoScheduleBreaksRightCode(t *testing.T) {
	r, words := rand.New(rand.NewPCG(1, 2)), []string{"Next(0)", "Next(1)", "Load", "Store", "CompareAndSwap"}
	for range 10 {
		var steps []Step
		for range 100 {
			longer := append(steps, Step{r.IntN(2), words[r.IntN(len(words))]}) //nolint:gocritic // steps takes it only if it is possible
			finding, broken, err := counter(true).attempt(longer)
			require.NoError(t, err)
			require.False(t, broken, "%v", longer)
			if finding.Title == notBroken {
				steps = longer
			}
		}
		require.Greater(t, len(steps), 5)
	}
}

func FuzzSteps(f *testing.F) {
	f.Add("0Next(0) 0Load 1Next(1) 1Load 1CompareAndSwap 0CompareAndSwap 0Load")
	f.Fuzz(func(t *testing.T, text string) {
		_, broken, err := counter(true).attempt(schedule(text))
		require.NoError(t, err)
		assert.False(t, broken)
	})
}

func FuzzStepsThatSleep(f *testing.F) {
	f.Add("0Take() 0Lock 0Wait 1Take() 2Put(0) 2Lock 2Unlock 1Lock 0Lock")
	f.Fuzz(func(t *testing.T, text string) {
		steps := schedule(text)
		shown, _, err := given(t, newMailbox).attempt(steps)
		require.NoError(t, err)
		if !strings.HasSuffix(shown.Title, "impossible") {
			numbered := slices.DeleteFunc(shown.Trace.Events, func(e failure.Event) bool { return e.Number == 0 })
			assert.Len(t, numbered, len(steps), "a run counts only if it has taken every step")
		}
	})
}
