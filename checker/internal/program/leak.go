package program

import (
	"maps"
	"slices"
	"strings"
	"time"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

// How long the goroutines that are left may go on: in every run, and to make sure of a leak.
const (
	briefSteps, briefSpan = 2_000, 5 * time.Second
	longSteps, longSpan   = 100_000, time.Hour
)

// census counts a run's goroutines by their go statements. It is nil for a run that has not come to Exit.
type census map[string]count

type count struct{ started, left int }

// exceeds reports whether goroutines of a statement are left that another run shows need not be. A pool
// may start more workers in one run than in another, and keep them all.
func (c census) exceeds(other census, statement string) bool {
	mine, theirs := c[statement], other[statement]
	return other != nil && mine.left > theirs.left && (theirs.left == 0 || mine.started == theirs.started)
}

func (c census) exceedsAnywhere(other census) bool {
	return slices.ContainsFunc(slices.Collect(maps.Keys(c)), func(statement string) bool { return c.exceeds(other, statement) })
}

// findLeaks lets the goroutines run on, and judges those that are left.
func (p *Program) findLeaks() {
	p.census = census{}
	still := p.run.Settle(briefSteps, briefSpan)
	left := p.remaining()
	stuck := p.stuckAmong(left)
	if !still && (p.thorough || len(stuck) > 0) {
		left, stuck = p.linger()
	}
	for _, statement := range p.started {
		p.census[statement] = count{started: p.census[statement].started + 1}
	}
	for _, t := range left {
		c := p.census[p.thread(t).origin.statement]
		c.left++
		p.census[p.thread(t).origin.statement] = c
	}
	if p.left, p.leaked = left, stuck; len(stuck) == 0 {
		p.leaked = slices.DeleteFunc(slices.Clone(left), func(t *sched.Thread) bool {
			return !p.census.exceeds(p.witness, p.thread(t).origin.statement)
		})
	}
}

// Bubble calls body with the clock of package synctest. As there, no goroutine may outlive it.
func (p *Program) Bubble(body func()) {
	sched.Bubble(func() {
		before := p.goroutines
		body()
		sched.AwaitRest()
		p.leaked = slices.DeleteFunc(p.remaining(), func(t *sched.Thread) bool { return p.thread(t).number <= before })
		if p.burst = len(p.leaked) > 0; p.burst {
			p.End()
			sched.Fail(failure.Leak, "A goroutine outlives its bubble.")
		}
	})
}

// linger is for a program that never comes to rest. It gives the goroutines that outlast a long time,
// and those that are stuck for all of it.
func (p *Program) linger() (left, stuck []*sched.Thread) {
	type mark struct {
		number int
		at     sched.Position
	}
	p.lingering = true
	p.run.Settle(longSteps, longSpan)
	marks := map[*sched.Thread]mark{}
	for _, t := range p.remaining() {
		marks[t] = mark{p.thread(t).number, t.Position()}
	}
	p.run.Settle(longSteps, longSpan)
	left = slices.DeleteFunc(p.remaining(), func(t *sched.Thread) bool { return marks[t].number != p.thread(t).number })
	return left, slices.DeleteFunc(p.stuckAmong(left), func(t *sched.Thread) bool { return marks[t].at != t.Position() })
}

func (p *Program) remaining() (left []*sched.Thread) {
	for _, t := range p.run.Threads() {
		if t.Role == sched.Goroutine && !t.Done() && !p.own(t) && !p.thread(t).background {
			left = append(left, t)
		}
	}
	return left
}

// stuckAmong gives the goroutines that wait as no idle worker does.
func (p *Program) stuckAmong(left []*sched.Thread) []*sched.Thread {
	workers := slices.ContainsFunc(p.run.Threads(), func(t *sched.Thread) bool {
		wait, blocked := p.waits(t)
		return t.Role == sched.Goroutine && !t.Done() && (!blocked || wait != sched.Others)
	})
	return slices.DeleteFunc(slices.Clone(left), func(t *sched.Thread) bool {
		// A test that has waited on the clock may have been making sure that the goroutine blocks.
		watched := p.endedAt-p.thread(t).startedAt >= time.Millisecond
		wait, blocked := p.waits(t)
		stuck := wait == sched.Turn || wait == sched.Release || !watched && (wait == sched.Offer || wait == sched.Others && !workers)
		return !blocked || !stuck
	})
}

// waits takes a wait on a channel that t has made for a goroutine of its own as one for that goroutine.
func (p *Program) waits(t *sched.Thread) (wait sched.Wait, blocked bool) {
	wait, blocked = t.Waits()
	if _, word := t.Next(); blocked && wait == sched.Signal && word != nil && word.Addr() == p.thread(t).handed {
		wait = sched.Others
	}
	return wait, blocked
}

// idleNotes tells of the goroutines that the latest run has left.
func (p *Program) idleNotes() []string {
	var sites []string
	for _, t := range p.left {
		if site := p.thread(t).origin.site.Brief(); !slices.Contains(sites, site) {
			sites = append(sites, site)
		}
	}
	if sites == nil {
		return nil
	}
	return []string{"Every schedule leaves idle goroutines, started at " + strings.Join(sites, ", ") + "."}
}
