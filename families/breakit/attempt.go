package breakit

import (
	"errors"
	"fmt"
	"slices"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/sched"
)

const notBroken = "the code survives this schedule"

// attempt runs a schedule, and describes the run whether or not it has broken the object.
func (t flawed) attempt(steps []Step) (finding *failure.Failure, broken bool, err error) {
	// An operation has a name only once it is made, so a rehearsal finds out what each step would be.
	p := t.plan(steps)
	rehearsal, _ := t.follow(p, nil)
	rehearsal.Close()
	f, outcome := t.follow(p, rehearsal.made)
	defer f.Close()
	taken := len(f.made)

	finding = &failure.Failure{Kind: failure.Result}
	switch {
	case outcome == sched.Faulted: // flawed code never panics, so this is in the student's initialisers
		f.ExplainFault(&f.recorder, finding)
	case f.obstacle != "":
		step := steps[taken]
		finding.Title, finding.Site = fmt.Sprintf("step %d is impossible", taken+1), f.at
		finding.Message = fmt.Sprintf("Step %d of your schedule is {%d, %.40q}, but %s.", taken+1, step.Thread, step.Do, f.obstacle)
	default:
		broken, err = f.judge(outcome, finding)
	}
	finding.Trace = f.Trace(&f.recorder)
	finding.Trace.Object = "New()" // whatever size the family's model has been given
	if f.obstacle != "" && steps[taken].Thread >= 0 && steps[taken].Thread < t.threads {
		markImpossible(finding.Trace, taken+1, steps[taken])
	}
	return finding, broken, err
}

// judge fills in the finding for a run that has followed the whole schedule.
func (f *follower) judge(outcome sched.Outcome, finding *failure.Failure) (broken bool, err error) {
	h, condition := f.History(), f.Target.Condition
	switch verdict := condition.Judge(h); {
	case verdict == history.Undecided:
		return false, errors.New("the history was too hard to decide")
	case verdict == history.Violated:
		why := condition.Explain(h)
		finding.Kind, finding.Title, finding.Message = failure.Consistency, why.Title, why.Message
		f.recorder.BlameCalls(h, why.Blamed)
		return true, nil
	case outcome == sched.Finished:
		finding.Title = notBroken
		finding.Message = "Every step was possible, but every call returned, and with a result that is right. Look for the moment at " +
			"which a thread acts on something that it read earlier, and let the other thread in just before it."
		if len(f.moves) == 0 {
			finding.Message = "Your schedule has no steps."
		}
		return false, nil
	}
	f.ExplainDeadlock(&f.recorder, finding)
	if f.WaitsRightly() == history.Violated {
		return true, nil
	}
	finding.Kind, finding.Title = failure.Result, notBroken
	finding.Message = "Every step was possible, and a thread is left waiting. " + f.object.rightWait
	return false, nil
}

// markImpossible ends a trace with the step that could not be taken, in its thread's column.
func markImpossible(t *failure.Trace, number int, step Step) {
	title := fmt.Sprint("thread ", step.Thread)
	column, shown := slices.BinarySearch(t.Threads, title)
	if !shown {
		t.Threads = slices.Insert(t.Threads, column, title)
		for i, e := range t.Events {
			if e.Thread >= column {
				t.Events[i].Thread++
			}
		}
	}
	note := failure.Event{
		Kind: failure.EventNote, Thread: column, Number: number, Text: fmt.Sprintf("%.40s is impossible here", step.Do), Blamed: true,
	}
	if len(t.Events) > 0 {
		note.View = t.Events[len(t.Events)-1].View
	}
	t.Events = append(t.Events, note)
}
