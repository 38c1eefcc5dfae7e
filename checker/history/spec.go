package history

import (
	"fmt"
	"strconv"
	"strings"
	"time"
)

// State is the abstract state of an object, such as a queue's items from oldest to newest.
// Equal states must be equal slices.
type State []int

// Spec says what an object does when one thread uses it.
type Spec struct {
	Name    string // a noun, such as "queue"
	Methods []Signature
	// Init gives the state of a new object. Nil means the empty state.
	Init func(size int) State
	// Apply performs op, and may reuse the memory of s. If the call must wait in this state,
	// ready is false and s is untouched.
	Apply func(s State, op Op) (next State, result Result, ready bool)
	// Accept is set where more than one result can be right. It performs op if got is one of
	// them, and otherwise leaves s untouched. Choices, which goes with it, lists them all.
	Accept  func(s State, op Op, got Result) (next State, ok bool)
	Choices func(s State, op Op) []Result
	// Player, if set, is a quicker way than Apply to try one order of calls.
	Player Player
	// Hasty, while it is set, leaves a history undecided rather than search it for long.
	Hasty bool
	// ReadOnly, if set, reports whether op changes nothing in every state where it returns got.
	// It only shortens searches.
	ReadOnly func(op Op, got Result) bool
	// Solve, if set, decides linearizability by a method of the object's own, for histories that a
	// search is too slow for. With Holds it gives the calls in a legal order.
	Solve func([]Call) (order []int, verdict Verdict)
	// Describe puts a state into words that can follow "the queue", such as "held [1, 2]".
	Describe func(State) string
}

// Player makes calls one after another on an object that is never copied.
type Player interface {
	Reset(size int)
	// Play reports whether c is sure to be right. After false, only Reset may follow.
	Play(c *Call) bool
	State() State
}

// Signature describes a method, for printing and parsing.
type Signature struct {
	Name    string
	TakesID bool // the caller's id comes before the arguments; otherwise it must not matter
	Args    int
	Returns Returns
	// Tries says that the call has given up if its result is not OK.
	Tries bool
	// Timed says that the last argument is a patience: the time.Duration after which the call gives up.
	Timed bool
	// Releases says that the call gives back what the one before it in its script took. It is
	// left out if that one gave up.
	Releases bool
	// ShowName, ShowArgs and ShowResult, if set, print what the numbers of a call stand for.
	ShowName   func(Op) string
	ShowArgs   func(Op) string
	ShowResult func(Result) string
}

// GaveUp reports whether c has returned without doing what it tried.
func (s *Spec) GaveUp(c *Call) bool { return s.Methods[c.Method].Tries && !c.Pending() && !c.Result.OK }

// Patience gives the patience of op, if its method has one.
func (s *Spec) Patience(op Op) (patience time.Duration, timed bool) {
	if sig := s.Methods[op.Method]; sig.Timed {
		return time.Duration(op.Args[sig.Args-1]), true
	}
	return 0, false
}

// Returns is the shape of a method's result.
type Returns int

// The shapes of result.
const (
	Nothing    Returns = iota
	Int                // Value
	Bool               // OK
	IntOrEmpty         // Value and OK
	Ints               // Values
)

// FormatOp prints an invocation as it is written in Go.
func (s *Spec) FormatOp(op Op) string {
	sig := s.Methods[op.Method]
	if sig.ShowName != nil {
		sig.Name = sig.ShowName(op)
	}
	if sig.ShowArgs != nil {
		return sig.Name + "(" + sig.ShowArgs(op) + ")"
	}
	var args []string
	if sig.TakesID {
		args = append(args, strconv.Itoa(op.Thread))
	}
	for _, arg := range op.Args[:sig.Args] {
		args = append(args, strconv.Itoa(arg))
	}
	return sig.Name + "(" + strings.Join(args, ", ") + ")"
}

// FormatResult prints a result of method m; it is "" if m returns nothing.
func (s *Spec) FormatResult(m Method, r Result) string {
	if show := s.Methods[m].ShowResult; show != nil {
		return show(r)
	}
	switch s.Methods[m].Returns {
	case Int:
		return strconv.Itoa(r.Value)
	case Bool:
		return strconv.FormatBool(r.OK)
	case IntOrEmpty:
		if !r.OK {
			return "empty"
		}
		return strconv.Itoa(r.Value)
	case Ints:
		return fmt.Sprint(r.Values.Ints())
	default:
		return ""
	}
}
