package progress

import (
	"slices"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/internal/trace"
	"lockstep/checker/sched"
)

// LockFreeInDuels is [LockFree] with one more adversary, for objects in which one call can spoil what
// another has prepared. A duel has two threads with one call each. Whenever the first is about to make
// some write, the second runs until it has made one of its own. Going by those places in the source, and
// not by a rhythm, keeps the two in step even where a turn of their loops has more to do.
func LockFreeInDuels(duels ...checker.Scenario) checker.Promise {
	p := LockFree
	p.Judge = func(given checker.Trial) (result checker.Result, err error) {
		var token checker.Encoder
		token.Ints(given.Index, inDuels)
		if replay := given.Options.Replay; replay != failure.Token(token) {
			if result, err = LockFree.Judge(given); err != nil || result.Failure != nil || replay != "" {
				return result, err
			}
		}
		t := &trial{Trial: given, runner: checker.NewRunner(given.Target)}
		defer t.runner.Close()
		for i := 0; i < len(duels) && result.Failure == nil; i++ {
			result.Failure = t.duel(&duels[i])
		}
		if result.Runs += t.runs; result.Failure != nil {
			result.Failure.Replay, result.Failure.FoundIn = failure.Token(token), result.Runs
			result.Measured, result.Bound = given.Promise.Bound+1, given.Promise.Bound
		}
		return result, nil
	}
	return p
}

// inDuels stands in a token where a tactic would. Duels are fixed, so a replay tries them all again.
const inDuels = 1000

// duel tries each write of the first call, with each that the second makes once the first has stopped there.
func (t *trial) duel(s *checker.Scenario) *failure.Failure {
	for _, before := range t.spoil(s, [2]failure.Site{}, t.shortLimit(), nil).seen[0] {
		for _, after := range t.spoil(s, [2]failure.Site{before}, t.shortLimit(), nil).seen[1] {
			if stops := [2]failure.Site{before, after}; t.spoil(s, stops, t.Promise.Bound, nil).broken() {
				plain := failure.Failure{Kind: failure.Progress, Title: "not " + t.Promise.Name, Message: "Two calls keep each other from ending."}
				return t.traced(plain, func(rec *trace.Recorder) ending { return t.spoil(s, stops, t.shortLimit(), rec) })
			}
		}
	}
	return nil
}

func (t *trial) spoil(s *checker.Scenario, stops [2]failure.Site, limit float64, rec *trace.Recorder) *spoiler {
	d := &spoiler{freezer: freezer{contest: contest{trial: t, limit: int(limit)}}, stops: stops}
	options := sched.Options{Picker: d}
	if rec != nil {
		options = rec.Watch(options)
	}
	t.runner.Play(s, options)
	t.runs++
	return d
}

// spoiler counts only writes, so a call may wait a while for the other before it spoils anything.
type spoiler struct {
	freezer
	stops   [2]failure.Site   // the first thread gives way before a write there, and the second after one
	seen    [2][]failure.Site // of each thread's writes
	arrived bool              // the second thread's latest step was at its stop
}

func (d *spoiler) Pick(r *sched.Run) sched.ThreadID {
	const longestRun = 4_000_000 // steps
	if r.Steps() > longestRun {
		return sched.Stop
	}
	if len(r.Threads()) < 3 {
		return r.Enabled()[0]
	}
	d.muster()
	d.runners = d.workers
	t := d.workers[d.turn]
	kind, _ := t.Next()
	switch {
	case t.Position().Call > 0 || d.idledOut():
		return sched.Stop
	case d.arrived:
		d.turn, d.arrived = 0, false
	case r.Last() == t.ID && kind.Writes(): // so this is t's stack
		site := sched.Here()
		if !slices.Contains(d.seen[d.turn], site) {
			d.seen[d.turn] = append(d.seen[d.turn], site)
		}
		if site == d.stops[d.turn] {
			d.turn, d.arrived = 1, d.turn == 1
		}
	}
	if t = d.workers[d.turn]; !t.Enabled() || d.exceeds(d.workers[0].Call().Writes+d.workers[1].Call().Writes, 0) {
		return sched.Stop
	}
	return t.ID
}
