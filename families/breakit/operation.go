package breakit

import "strings"

// operation is what one step of a schedule did, in the words that a trace has for the scheduler's
// steps, such as "Load() → 3". The start of a call has none. A condition's Wait is two operations: one
// up to the sleep, and a Lock after it.
type operation []string

func (o operation) last() string {
	if len(o) == 0 {
		return ""
	}
	return o[len(o)-1]
}

func (o operation) name() string {
	name, _, _ := strings.Cut(o.last(), "(")
	return name
}

// unfinished reports whether the thread is inside a Wait, and neither asleep nor past its Lock.
func (o operation) unfinished() bool {
	return o.last() == "Wait() joins the queue" || len(o) > 1 && o.last() == "Unlock()" || o.last() == "Wait() wakes"
}

func (o operation) shutOut() bool { return o.last() == "Lock() waits" }

func (o operation) String() string {
	if strings.IndexAny(o.name(), "AEIOU") == 0 {
		return "an " + o.name()
	}
	return "a " + o.name()
}
