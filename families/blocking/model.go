package blocking

import (
	"fmt"
	"slices"

	"lockstep/checker"
	"lockstep/checker/history"
	"lockstep/families/rule"
)

// Model is a bounded queue.
type Model struct {
	checker.Waits
	Capacity int
	Items    []int
}

// Full reports whether Put has to wait.
func (m *Model) Full() bool { return len(m.Items) == m.Capacity }

// Put implements [Queue].
func (m *Model) Put(item int) {
	m.WaitUntil(!m.Full())
	m.Items = append(m.Items, item)
}

// Take implements [Queue].
func (m *Model) Take() (item int) {
	m.WaitUntil(len(m.Items) > 0)
	item, m.Items = m.Items[0], m.Items[1:]
	return item
}

// Describe is for explanations.
func (m *Model) Describe() string {
	if m.Full() {
		return history.Held(m.Items, "[", "]") + " (full)"
	}
	return history.Held(m.Items, "[", "]")
}

// pool keeps its items sorted, so that the order of the Puts leaves no mark.
type pool struct {
	Model
	checker.Chooses
}

func (p *pool) Put(item int) {
	p.WaitUntil(!p.Full())
	at, _ := slices.BinarySearch(p.Items, item)
	p.Items = slices.Insert(p.Items, at, item)
}

func (p *pool) Take() int {
	p.WaitUntil(len(p.Items) > 0)
	at := p.Choose(len(p.Items))
	item := p.Items[at]
	p.Items = slices.Delete(p.Items, at, at+1)
	return item
}

// Overdue finds a pending call that nothing holds up. Whether one must wait depends only on the number
// of items, which is the same in every order of the completed calls, so it needs no search.
func Overdue(spec *history.Spec, h history.History, advice string) (why string, overdue bool) {
	puts, _ := rule.Tally(h, put)
	takes, _ := rule.Tally(h, take)
	held := puts - takes
	i := slices.IndexFunc(h.Calls, func(c history.Call) bool {
		return c.Pending() && (c.Method == put && held != h.Size || c.Method == take && held != 0)
	})
	if i < 0 || held < 0 || held > h.Size { // a stuck call has taken effect, so the count would mislead
		return "", i >= 0
	}
	return fmt.Sprintf("The calls that have returned leave the %s with %d held and room for %d more, so %s has no reason to wait. %s",
		spec.Name, held, h.Size-held, spec.FormatOp(h.Calls[i].Op), advice), true
}
