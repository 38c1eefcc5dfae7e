package sched

import (
	"cmp"
	"fmt"
	"strings"
	"time"
)

// Host is what code can learn of the machine that it runs on. It varies between runs, so that code
// which looks at it is judged on every path. A field that is zero has its usual value.
type Host struct {
	Start      int64 // of the clock, in Unix nanoseconds
	Processors int
}

// UsualProcessors is the count of a [Host] that gives none.
const UsualProcessors = 4

var usualStart = StartOfYear(2030)

// StartOfYear gives a [Host.Start].
func StartOfYear(year int) int64 {
	return time.Date(year, time.January, 1, 0, 0, 0, 0, time.UTC).UnixNano()
}

// HostOf draws the host that goes with a run's dice. Dice of 0 give the usual one.
func HostOf(dice uint32) Host {
	if dice == 0 {
		return Host{}
	}
	bits := mix(uint64(dice))
	draw := func(n int) int { bits = mix(bits); return int(bits % uint64(n)) }
	const year = 365 * 24 * time.Hour
	first, span := usualStart-int64(6*year), 14*year
	if draw(8) == 0 {
		first, span = usualStart-int64(30*year), 100*year
	}
	host := Host{Start: first + int64(mix(^bits)%uint64(span))}
	switch draw(4) {
	case 0:
		host.Processors = 1 << draw(8)
	case 1:
		host.Processors = 1 + draw(16<<draw(4))
	default: // code that sizes itself by the count is most contended when that is small
		host.Processors = 1 + draw(UsualProcessors)
	}
	return host
}

// host is worked out only for the few runs that look at it.
func (r *Run) host() Host {
	if r.DrawsHost {
		return r.Host.Or(HostOf(r.Dice))
	}
	return r.Host
}

// Or fills in what h leaves out.
func (h Host) Or(other Host) Host {
	return Host{cmp.Or(h.Start, other.Start), cmp.Or(h.Processors, other.Processors)}
}

// String puts what h gives into words.
func (h Host) String() string {
	var facts []string
	if h.Start != 0 {
		facts = append(facts, "the clock starts at "+time.Unix(0, h.Start).UTC().Format(time.DateTime))
	}
	if h.Processors != 0 {
		facts = append(facts, fmt.Sprintf("the number of processors is %d", h.Processors))
	}
	return strings.Join(facts, " and ")
}

// Start is what the clock read as the run began. It is not a step.
func Start() time.Time {
	start := usualStart
	if InBubble() {
		start = bubbleStart - current.bubble.now
	} else if r := current; r != nil {
		start = cmp.Or(r.host().Start, start)
		r.asked.Start, everAsked.Start = start, start
	}
	return time.Unix(0, start).UTC()
}

// Processors is how many the run's host has. It is not a step.
func Processors() int {
	r := current
	if r == nil {
		return UsualProcessors
	}
	count := cmp.Or(r.host().Processors, UsualProcessors)
	r.asked.Processors, everAsked.Processors = count, count
	return count
}

// Asked is as much of its host as the run has looked at. It is empty for the usual host.
func (r *Run) Asked() Host {
	if r.host() == (Host{}) {
		return Host{}
	}
	return r.asked
}

// NeedsDice reports whether the run might go otherwise with other dice, or the host that they give.
func (r *Run) NeedsDice() bool { return r.Drew() || r.Asked() != Host{} }

var everAsked Host

// Matters reports whether any run of this process has looked at something that h gives.
func (h Host) Matters() bool {
	return h.Start != 0 && everAsked.Start != 0 || h.Processors != 0 && everAsked.Processors != 0
}
