package checker

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"unsafe"

	"lockstep/checker/history"
	"lockstep/checker/internal/flat"
	"lockstep/checker/sched"
)

// Results converts between a method's results and their form in a history, for a condition that looks
// into them. An int is simply the Value of a [history.Result], a bool is its OK, and an []int its Values.
type Results[R any] struct {
	Encode func(R) history.Result
	Decode func(history.Result) R
}

// ResultsOf is for the value that a method returns. It panics if R holds a pointer.
func ResultsOf[R any]() Results[R] {
	results, err := resultsOf[R]()
	if err != nil {
		panic(err)
	}
	return results
}

func resultsOf[R any]() (Results[R], error) {
	for _, simple := range []any{intResults, sliceResults} {
		if results, ok := simple.(Results[R]); ok {
			return results, nil
		}
	}
	codec, err := flat.For(reflect.TypeFor[R]())
	return Results[R]{
		Encode: func(r R) history.Result {
			return history.Result{Values: history.ListOf(codec.Put(make([]int, 0, 8), unsafe.Pointer(&r)))}
		},
		Decode: func(got history.Result) (r R) {
			codec.Get(got.Values.Ints(), unsafe.Pointer(&r))
			return r
		},
	}, err
}

var (
	intResults = Results[int]{
		Encode: func(n int) history.Result { return history.Result{Value: n} },
		Decode: func(got history.Result) int { return got.Value },
	}
	// The caller reads a slice at once, which races if another thread may still write it.
	sliceResults = Results[[]int]{
		Encode: func(s []int) history.Result {
			return history.Result{Values: history.ListOf(slices.Clone(sched.Elements(s, false)))}
		},
		Decode: func(got history.Result) []int { return got.Values.Ints() },
	}
)

// errorNames has the errors that are told apart, by the Value that stands for each.
var errorNames = []string{"Canceled", "DeadlineExceeded", "an error of its own"}

func fromError(err error) history.Result {
	switch {
	case err == nil:
		return history.Result{OK: true}
	case errors.Is(err, context.Canceled):
		return history.Result{}
	case errors.Is(err, context.DeadlineExceeded):
		return history.Result{Value: 1}
	default:
		return history.Result{Value: 2}
	}
}

func fromBool(ok bool) history.Result { return history.Result{OK: ok} }

// statusOf encodes a result that says whether a call has succeeded, and prints one that has not. Both
// are nil if S is no such type.
func statusOf[S any](m *method, ifFalse string) (encode func(S) history.Result, failed func(history.Result) string) {
	if encode, ok := any(fromError).(func(S) history.Result); ok {
		return encode, func(got history.Result) string { return errorNames[got.Value] }
	}
	encode, _ = any(fromBool).(func(S) history.Result)
	if m.Timed && ifFalse == "empty" {
		ifFalse = "timed out"
	}
	return encode, func(history.Result) string { return ifFalse }
}

// valueOf also sets how m's results are printed, and what shape they have.
func valueOf[R any](m *method, shapeOfInt history.Returns) func(R) history.Result {
	results, err := resultsOf[R]()
	if err != nil {
		m.refuse("its result cannot be compared: %w", err)
	}
	m.Returns, m.ShowResult = history.Ints, func(got history.Result) string { return show(results.Decode(got)) }
	if _, isInt := any(results).(Results[int]); isInt {
		m.Returns = shapeOfInt
	}
	return results.Encode
}

func (m *method) showFailures(failed func(history.Result) string) {
	succeeded := m.ShowResult
	m.ShowResult = func(got history.Result) string {
		if got.OK {
			return succeeded(got)
		}
		return failed(got)
	}
}

func oneResult[R any](m *method) func(R) history.Result {
	status, failed := statusOf[R](m, "false")
	if status == nil {
		return valueOf[R](m, history.Int)
	}
	success := map[bool]string{true: "true", false: "nil"}[reflect.TypeFor[R]() == reflect.TypeFor[bool]()]
	m.Returns, m.ShowResult = history.Bool, func(history.Result) string { return success }
	m.showFailures(failed)
	return status
}

// twoResults drops the value beside a false or an error, since it means nothing.
func twoResults[R, S any](m *method) func(R, S) history.Result {
	value := valueOf[R](m, history.IntOrEmpty)
	status, failed := statusOf[S](m, "empty")
	if m.showFailures(failed); status == nil {
		m.refuse("its second result must be a bool or an error; return a struct of both to Ask")
	}
	if quick, ok := any(intOrEmpty).(func(R, S) history.Result); ok {
		return quick
	}
	return func(r R, s S) history.Result {
		got := status(s)
		if got.OK {
			got = value(r)
			got.OK = true
		}
		return got
	}
}

func intOrEmpty(n int, ok bool) history.Result {
	if !ok {
		n = 0
	}
	return history.Result{Value: n, OK: ok}
}
