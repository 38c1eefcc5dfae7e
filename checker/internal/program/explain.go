package program

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unsafe"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/internal/trace"
	"lockstep/checker/sched"
	"lockstep/checker/search"
	"lockstep/checker/testjob"
)

func (p *Program) explainToken(token string) testjob.Result {
	pl, err := parsePlan(token)
	if err != nil {
		return testjob.Result{Status: testjob.Error, Reason: err.Error()}
	}
	start := p.prepare(pl)
	again := func(adapt func(sched.Options) sched.Options) verdict {
		return p.execute(start, &search.Replay{Turns: pl.Turns}, adapt)
	}
	v := again(func(o sched.Options) sched.Options { o.Tracer = stepCounter{&p.run}; return o })
	switch {
	case v.kind == failure.Limit:
		return p.uncontrolled()
	case v.kind == cutOff:
		return p.tooLong()
	case !v.fails() && p.skip != nil:
		return testjob.Result{Status: testjob.Skip, Site: p.skip.Site, Reason: p.skip.Message}
	case !v.fails():
		return testjob.Result{Status: testjob.Pass, Schedules: 1}
	}
	finding := p.sketch(v)
	rec := &trace.Recorder{Title: p.title}
	rec.Muted, start.stopAt = p.window(v)
	if again(func(o sched.Options) sched.Options { return watchedBy(rec, o) }) == v {
		p.explain(finding, rec)
	}
	finding.Replay = token
	return testjob.Result{Status: testjob.Fail, Schedules: 1, Finding: finding}
}

// window says which part of the latest run is worth recording, and where an endless one may be cut.
func (p *Program) window(v verdict) (muted func(bool) bool, stopAt int) {
	const shown, ofLoop = 4_000, 1_000
	end, racedAt := p.run.Steps(), -1
	switch {
	case v.kind == failure.Race:
		racedAt = p.run.Fault().Race.First.Number
	case v.kind == failure.Memory:
		racedAt = p.run.Fault().Misuse.Acts[0].Mark
	case v.kind == failure.Leak:
		end = min(end, p.endedStep+briefSteps)
	case p.stuck && p.stalls >= mostStalls:
		stopAt = p.changedAt + ofLoop
	case p.stuck:
		stopAt = p.ownStepAt + ofLoop
	}
	end = cmp.Or(stopAt, end)
	setUp := p.begun // what comes before Begin is then of little interest
	return func(bool) bool {
		step := p.run.Steps()
		return step != racedAt && (step < end-shown || step > end || setUp && !p.begun)
	}, stopAt
}

// sketch tells what the latest run shows without a recorder.
func (p *Program) sketch(v verdict) *failure.Failure {
	f := &failure.Failure{Kind: v.kind, Site: v.site, Message: p.run.Fault().Message}
	switch v.kind {
	case failure.Race:
		f.Title, f.Message = "data race", "Two goroutines use one variable, and nothing orders the two."
	case failure.Memory:
		f.Title = p.run.Fault().Title
	case failure.Deadlock:
		f.Message = "The test can never end."
	case failure.Assertion:
		f.Title = "test failed"
	case failure.Leak:
		f.Title, f.Site = "goroutine leak", p.thread(p.leaked[0]).origin.site
	default:
	}
	return f
}

// explain adds what rec has seen of the latest run. The sketch stands if that goes wrong.
func (p *Program) explain(sketch *failure.Failure, rec *trace.Recorder) {
	defer func() { _ = recover() }()
	f, fault := *sketch, p.run.Fault()
	culprit := p.run.Thread(fault.Thread)
	switch f.Kind {
	case failure.Race:
		explainRace(&f, rec, fault)
	case failure.Memory:
		rec.ExplainMisuse(fault, &f)
	case failure.Deadlock:
		p.explainDeadlock(&f, rec)
	case failure.Leak:
		p.explainLeak(&f, rec)
	case failure.Assertion:
		f.Site, f.Message = cmp.Or(p.blamed, fault.Site), fault.Message
		rec.Fault(culprit, "fails", f.Site)
	default:
		f.Site = cmp.Or(fault.Site, p.thread(culprit).origin.site)
		f.Message = failure.Sentence(fmt.Sprintf("%s panics at %s: %s", p.title(culprit), f.Brief(), fault.Message))
		rec.Fault(culprit, "panics", f.Site)
	}
	f.Trace = rec.Trace(nil, history.History{}, nil)
	for _, t := range p.run.Threads() {
		if site := p.thread(t).origin.site; t.Role == sched.Goroutine && site.File != "" && slices.Contains(f.Trace.Threads, p.title(t)) {
			f.Trace.Legend = append(f.Trace.Legend, p.title(t)+" was started at "+site.Brief())
		}
	}
	*sketch = f
}

func explainRace(f *failure.Failure, rec *trace.Recorder, fault sched.Fault) {
	var sides []string
	for _, a := range []sched.RaceAccess{fault.Race.First, fault.Race.Second} {
		access, verb := rec.BlameAccess(a), "reads"
		if a.Write {
			verb = "writes"
		}
		if a.Atomic {
			verb = "atomically " + verb
		}
		sides = append(sides, fmt.Sprintf("%s %s %s at %s", access.Who, verb, access.Variable, access.Site.Brief()))
		f.Site = cmp.Or(access.Site, f.Site)
	}
	f.Message = failure.Sentence(strings.Join(sides, " and ")+", and nothing orders the two") + " " +
		cmp.Or(fault.Message, failure.RaceAdvice+" A sleep is not enough.")
}

func (p *Program) explainDeadlock(f *failure.Failure, rec *trace.Recorder) {
	var stuck []*sched.Thread
	for _, t := range p.run.Threads() {
		wait, blocked := t.Waits()
		idle := blocked && p.thread(t).background && wait != sched.Turn
		// A thread that waits for one that it has started with Start is not the cause.
		if !t.Done() && t.Role != sched.Timer && !idle && (!blocked || wait != sched.Child) {
			stuck = append(stuck, t)
		}
	}
	p.explainStuck(f, rec, stuck)
	f.Message += " Nothing is left that could end the wait, so the test never ends."
}

func (p *Program) explainLeak(f *failure.Failure, rec *trace.Recorder) {
	p.explainStuck(f, rec, p.leaked)
	if p.burst {
		f.Message += " The bubble's function has returned and its clock has stopped, so it stays for ever."
		return
	}
	f.Message += " The test is over, so it stays for ever."
	switch wait, blocked := p.leaked[0].Waits(); {
	case p.plan.Witness != nil:
		f.Message += " Another schedule leaves no such goroutine, so it is no idle worker."
	case blocked && wait == sched.Release:
		f.Message += " It waits for a context that nobody cancels."
	}
}

// explainStuck says where each of the threads is. The likeliest cause comes first.
func (p *Program) explainStuck(f *failure.Failure, rec *trace.Recorder, threads []*sched.Thread) {
	var blocked, looping []*sched.Thread
	for _, t := range threads {
		if wait, waits := t.Waits(); waits && (wait != sched.Time || p.burst) {
			blocked = append(blocked, t)
		} else {
			looping = append(looping, t)
		}
	}
	rank := func(t *sched.Thread) sched.Wait {
		wait, _ := t.Waits()
		if p.own(t) {
			return sched.Turn
		}
		return wait
	}
	slices.SortStableFunc(blocked, func(a, b *sched.Thread) int { return cmp.Compare(rank(a), rank(b)) })
	var states []string
	var sites []failure.Site
	var loops map[*sched.Thread]trace.Loop
	if len(looping) > 0 {
		loops = rec.Loops(looping...)
	}
	for _, t := range blocked {
		site := rec.Halted(t, "blocked for ever")
		if site.File == "" {
			site = p.thread(t).origin.site
			states = append(states, fmt.Sprintf("%s, started at %s, is blocked in another module", p.title(t), site.Brief()))
		} else {
			states = append(states, fmt.Sprintf("%s is blocked at %s", p.title(t), site.Brief()))
		}
		sites = append(sites, site)
	}
	for _, t := range looping {
		place := len(states)
		if p.own(t) {
			place = 0
		}
		states = slices.Insert(states, place, fmt.Sprintf("%s goes round the loop at %s", p.title(t), loops[t]))
		sites = slices.Insert(sites, place, loops[t].Site)
	}
	const mostStates = 5
	if len(states) > mostStates {
		states = append(states[:mostStates-2], fmt.Sprint(len(states)-mostStates+2, " more goroutines are stuck"))
	}
	f.Site, f.Message = cmp.Or(sites...), failure.Sentence(strings.Join(states, ", and "))
}

// watchedBy adds a recorder to the options' own observer.
func watchedBy(rec *trace.Recorder, options sched.Options) sched.Options {
	watched := rec.Watch(options)
	watched.Observer = both{options.Observer, watched.Observer}
	return watched
}

// both passes on all that a program's observer and a recorder's attend to.
type both struct {
	sched.Observer
	recorder sched.Observer
}

func (b both) Allocated(t *sched.Thread, a sched.Allocation) {
	b.Observer.Allocated(t, a)
	b.recorder.Allocated(t, a)
}

func (b both) Stepped(t *sched.Thread) {
	b.Observer.Stepped(t)
	b.recorder.Stepped(t)
}

func (b both) Changed(t *sched.Thread, w *sched.Word) {
	b.Observer.Changed(t, w)
	b.recorder.Changed(t, w)
}

func (b both) Accessed(t *sched.Thread, addr unsafe.Pointer, size uintptr, write bool) {
	b.Observer.Accessed(t, addr, size, write)
	b.recorder.Accessed(t, addr, size, write)
}

// stepCounter is a tracer that only notes at which step each access is made.
type stepCounter struct{ run *sched.Run }

func (stepCounter) Reached(*sched.Thread)                     {}
func (stepCounter) Described(*sched.Thread, string)           {}
func (stepCounter) Noted(*sched.Thread, string)               {}
func (stepCounter) Printed(*sched.Thread, string, bool)       {}
func (stepCounter) Accessed(*sched.Thread, sched.Place, bool) {}
func (stepCounter) Allocated(sched.Allocation)                {}
func (stepCounter) Show(sched.Place) string                   { return "" }
func (c stepCounter) Mark() int                               { return c.run.Steps() }
