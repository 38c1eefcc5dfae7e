package cost

import (
	"fmt"
	"slices"
	"strings"
	"unsafe"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/hardware/model"
)

// explainMisses runs a load again, to find the line and the fields that its misses come from.
func (t *trial) explainMisses(config model.Config, ld load) (failure.Site, string) {
	l := t.newLab(config)
	b := l.blameMisses()
	ld.rounds, ld.audit = ld.rounds/3, false // finding the student's line for every miss is slow
	l.apply(ld)
	return b.explain()
}

// blame sorts misses by their cause. A miss is false sharing if nobody has written its own word
// since the thread last used it, only some other word of the line.
type blame struct {
	lab *lab

	writes    int
	written   map[unsafe.Pointer]int // the number of the latest write to each word
	used      map[use]int            // how many writes there had been at the latest use
	lastWrite map[*model.Line]unsafe.Pointer

	all, falselyShared ranking[suspect]
	neighbours         map[suspect]neighbours
}

type use struct {
	thread sched.ThreadID
	addr   unsafe.Pointer
}

// suspect is a line of code that uses a field.
type suspect struct {
	site  failure.Site
	field string
	kind  sched.Kind
}

// neighbours are the words that take a suspect's line away.
type neighbours struct {
	fields          []string
	victim, culprit unsafe.Pointer // an example
}

func (l *lab) blameMisses() *blame {
	b := &blame{
		lab: l, written: map[unsafe.Pointer]int{}, used: map[use]int{},
		lastWrite: map[*model.Line]unsafe.Pointer{}, neighbours: map[suspect]neighbours{},
	}
	l.Accessed.On(b.accessed)
	return b
}

func (b *blame) accessed(a model.Access) {
	if a.Miss && !a.Plain && b.lab.counts(a.Thread) {
		b.missed(a)
	}
	if a.Kind.Writes() {
		b.writes++
		b.written[a.Addr], b.lastWrite[a.Line] = b.writes, a.Addr
	}
	b.used[use{a.Thread.ID, a.Addr}] = b.writes
}

func (b *blame) missed(a model.Access) {
	s := suspect{sched.Here(), b.lab.field(a.Addr), a.Kind}
	b.all.add(s, 1)
	used, before := b.used[use{a.Thread.ID, a.Addr}]
	culprit := b.lastWrite[a.Line]
	if !before || b.written[a.Addr] > used || culprit == nil || culprit == a.Addr {
		return
	}
	b.falselyShared.add(s, 1)
	n, known := b.neighbours[s]
	if field := b.lab.field(culprit); !known || !slices.Contains(n.fields, field) {
		b.neighbours[s] = neighbours{append(n.fields, field), a.Addr, culprit}
	}
}

func (b *blame) explain() (failure.Site, string) {
	// Padding is the cure only if false sharing is most of the trouble.
	if s := b.falselyShared.first; 2*b.falselyShared.total > b.all.total && b.neighbours[s].apart(b.lab) {
		return s.site, b.sharing(s)
	}
	s := b.all.first
	cause := fmt.Sprintf("%.0f%% of the misses are on `%s`, at this line: ", 100*ratio(b.all.most, b.all.total), s.field)
	if s.kind.Writes() {
		cause += "each attempt to write it takes its cache line away from every other core, even an attempt that changes nothing."
	} else {
		cause += "after each write to its cache line, every thread that is reading it has to fetch the line again."
	}
	if 4*b.falselyShared.total > b.all.total {
		cause += " Also, " + b.sharing(b.falselyShared.first)
	}
	return s.site, cause
}

// traffic lists the lines of code that miss most.
func (b *blame) traffic(w *window) (spots []failure.Spot) {
	const shown = 3
	for _, s := range b.all.top(shown) {
		moves := w.perCall(b.all.counts[s])
		if s.site.File == "" || moves < 0.05 { // the workload's own data, or too little to show
			continue
		}
		cost := fmt.Sprintf("the cache line of `%s` moves here %.1f times a call, on %d modelled cores", s.field, moves, w.cores)
		if 2*b.falselyShared.counts[s] > b.all.counts[s] {
			cost += ", mostly for writes to its neighbours"
		}
		spots = append(spots, failure.Spot{Site: s.site, Cost: cost})
	}
	return spots
}

func (b *blame) sharing(s suspect) string {
	n := b.neighbours[s]
	fields := slices.Compact(slices.Sorted(slices.Values(append([]string{s.field}, n.fields...))))
	shared := "`" + strings.Join(fields, "` and `") + "` share a cache line"
	if n.apart(b.lab) {
		shared = fmt.Sprintf("`%s` of different threads share a cache line (%s lies beside %s)",
			strings.Join(fields, "` and `"), b.lab.name(n.victim), b.lab.name(n.culprit))
	}
	return shared + ", so a write to one takes the line from a thread that uses the other. A kit.Pad keeps them apart."
}

// apart reports whether the example's words lie in different elements of an array.
func (n neighbours) apart(l *lab) bool {
	element := func(addr unsafe.Pointer) string {
		name := l.name(addr)
		return name[:strings.LastIndex(name, "]")+1]
	}
	victim, culprit := element(n.victim), element(n.culprit)
	return victim != "" && culprit != "" && victim != culprit
}
