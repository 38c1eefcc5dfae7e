package cost

import (
	"errors"
	"fmt"

	"lockstep/checker/failure"
)

// stoppedError is a run that the solution did not let finish. It breaks the promise on trial.
type stoppedError struct{ failure.Failure }

func (e *stoppedError) Error() string { return e.Message }

// ranOut reports whether a run was stopped because its budget was used up.
func ranOut(err error) bool {
	stopped, ok := errors.AsType[*stoppedError](err)
	return ok && stopped.Kind == failure.Limit
}

// abort is the panic with which a judge ends early. It never leaves the package.
type abort struct{ err error }

// must ends the judge if there is an error, since nothing can be measured then. It is not for use inside a run.
func must(err error) {
	if err != nil {
		panic(abort{err})
	}
}

// refuse ends the judge of a promise that does not suit its family.
func refuse(format string, args ...any) { must(fmt.Errorf(format, args...)) }

// attempt gives the error that ended a judge, or a part of one.
func attempt(part func()) (err error) {
	defer func() {
		value := recover()
		if a, ok := value.(abort); ok {
			err = a.err
		} else if value != nil {
			panic(value)
		}
	}()
	part()
	return nil
}

// withinBudget is [attempt] for a part that may run out of steps. Any other error still ends the judge.
func withinBudget(part func()) bool {
	err := attempt(part)
	if !ranOut(err) {
		must(err)
	}
	return err == nil
}
