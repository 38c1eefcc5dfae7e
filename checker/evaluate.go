package checker

import (
	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// Evaluate calls a solution's New where that gives an answer and no object. Rewritten code needs the
// scheduler, and all chance in it falls the same way on every seed. If New panics or never returns,
// the failure says so, under the title "no " + what.
func Evaluate[T any](what string, newAnswer func() T) (answer T, finding *failure.Failure) {
	var run sched.Run
	defer run.Close()
	switch run.Execute(sched.Options{Picker: &search.Director{Limit: StuckLimit}}, func() { answer = newAnswer() }) {
	case sched.Finished:
		return answer, nil
	case sched.Faulted:
		fault := run.Fault()
		return answer, &failure.Failure{Kind: fault.Kind, Title: "no " + what, Site: fault.Site, Message: failure.Sentence("New failed: " + fault.Message)}
	default:
		return answer, &failure.Failure{Kind: failure.Limit, Title: "no " + what, Message: "New does not return. Look for a loop that never ends."}
	}
}
