package checker

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"unsafe"

	"lockstep/checker/history"
)

// Op is one method of an [Object]. The function that declares it is named for the method's results
// and the number of its arguments:
//
//   - Do, Do1, Do2 and Do3 return nothing;
//   - Ask, Ask1, Ask2 and Ask3 return one value, or an error;
//   - Try, Try1, Try2 and Try3 return a value, and a bool or an error that says whether it counts.
//
// Values are compared by what they hold, so they may not hold pointers. Errors are all alike, but for
// those of a context. For a method of any other shape, pass a function that calls it.
type Op[T any] struct{ *method }

// subject points to an object, whatever its type. It is not a type parameter, so that a [Runner] can call a
// method with no adapter between: after a switch of threads, each frame on the stack costs a mispredicted return.
type subject = unsafe.Pointer

// the undoes subjectOf. An Op[T] lies only in an Object[T], so the types agree.
func the[T any](s subject) T { return *(*T)(s) }

func subjectOf[T any](object T) subject { return subject(&object) }

// caller makes a call. It must not keep the op.
type caller func(subject, *history.Op, *contexts) history.Result

// lent hides from the compiler that a caller gets the op, which would otherwise be moved to the heap for each call.
func lent(op *history.Op) *history.Op {
	hidden := uintptr(unsafe.Pointer(op))
	return *(**history.Op)(unsafe.Pointer(&hidden))
}

// method is what there is to know about an op, whatever its types.
type method struct {
	call caller
	history.Signature
	params   []param
	contexts bool     // some argument is one
	follows  []string // the methods whose taking it undoes
	readOnly func(history.Op, history.Result) bool
	site     string // of the declaration
	mistake  error  // in it
}

func declare(name string) *method {
	const callerOfDo = 2
	_, file, line, _ := runtime.Caller(callerOfDo)
	return &method{Signature: history.Signature{Name: name}, site: fmt.Sprintf("%s:%d", file, line)}
}

func (m *method) calling(call caller) *method {
	m.call = call
	return m
}

func (m *method) refuse(format string, args ...any) {
	m.mistake = fmt.Errorf("%s: %s: %w", m.site, m.Name, fmt.Errorf(format, args...))
}

func (m *method) signature() history.Signature {
	signature := m.Signature
	// Explanations take the arguments of a method without ShowArgs for items that the object stores.
	if slices.ContainsFunc(m.params, func(p param) bool { return !p.plain }) {
		signature.ShowArgs = func(op history.Op) string {
			texts := make([]string, len(m.params))
			for i, p := range m.params {
				texts[i] = p.show(op)
			}
			return strings.Join(texts, ", ")
		}
	}
	return signature
}

func (o Op[T]) with(change func(*method)) Op[T] {
	o.method = new(*o.method)
	change(o.method)
	return o
}

// Reads says that the method changes nothing. Like the next two, it only shortens searches and traces.
func (o Op[T]) Reads() Op[T] { return o.ReadsIf(func(history.Op, history.Result) bool { return true }) }

// ReadsIfFalse says that a call which returns false or an error has changed nothing.
func (o Op[T]) ReadsIfFalse() Op[T] {
	return o.ReadsIf(func(_ history.Op, got history.Result) bool { return !got.OK })
}

// ReadsIf picks out the calls that change nothing, in any state in which they have that result.
func (o Op[T]) ReadsIf(unchanged func(history.Op, history.Result) bool) Op[T] {
	return o.with(func(m *method) { m.readOnly = unchanged })
}

// Tries says that a call which returns false has taken nothing. A [Patience] implies it.
func (o Op[T]) Tries() Op[T] { return o.with(func(m *method) { m.Tries = true }) }

// Releases says that the method gives back what one of the others takes, as Unlock does for Lock.
// Random scenarios call it just after those, with the same value for each [Arg] that the two share. It
// is left out after a call that has failed, if that method [Op.Tries].
func (o Op[T]) Releases(takers ...string) Op[T] {
	return o.with(func(m *method) { m.Releases, m.follows = true, takers })
}

// Do declares a method without arguments or results.
func Do[T any](name string, f func(T)) Op[T] {
	return Op[T]{declare(name).calling(func(s subject, _ *history.Op, _ *contexts) (none history.Result) { f(the[T](s)); return none })}
}

// Do1 is [Do] with one argument.
func Do1[T, A any](name string, f func(T, A), a Arg[A]) Op[T] {
	m := declare(name)
	x := a.of(m)
	if put, ok := any(f).(func(T, int)); ok && a.numbers() != nil { // the commonest shapes skip the conversions
		return Op[T]{m.calling(func(s subject, op *history.Op, _ *contexts) (none history.Result) {
			put(the[T](s), op.Args[0])
			return none
		})}
	}
	return Op[T]{m.calling(func(s subject, op *history.Op, c *contexts) (none history.Result) {
		f(the[T](s), x.in(op, c))
		return none
	})}
}

// Do2 is [Do] with two arguments.
func Do2[T, A, B any](name string, f func(T, A, B), a Arg[A], b Arg[B]) Op[T] {
	m := declare(name)
	x, y := a.of(m), b.of(m)
	return Op[T]{m.calling(func(s subject, op *history.Op, c *contexts) (none history.Result) {
		f(the[T](s), x.in(op, c), y.in(op, c))
		return none
	})}
}

// Do3 is [Do] with three arguments.
func Do3[T, A, B, C any](name string, f func(T, A, B, C), a Arg[A], b Arg[B], third Arg[C]) Op[T] {
	m := declare(name)
	x, y, z := a.of(m), b.of(m), third.of(m)
	return Op[T]{m.calling(func(s subject, op *history.Op, c *contexts) (none history.Result) {
		f(the[T](s), x.in(op, c), y.in(op, c), z.in(op, c))
		return none
	})}
}

// Ask declares a method without arguments that returns one value.
func Ask[T, R any](name string, f func(T) R) Op[T] {
	m := declare(name)
	result := oneResult[R](m)
	return Op[T]{m.calling(func(s subject, _ *history.Op, _ *contexts) history.Result { return result(f(the[T](s))) })}
}

// Ask1 is [Ask] with one argument.
func Ask1[T, A, R any](name string, f func(T, A) R, a Arg[A]) Op[T] {
	m := declare(name)
	x, result := a.of(m), oneResult[R](m)
	return Op[T]{m.calling(func(s subject, op *history.Op, c *contexts) history.Result { return result(f(the[T](s), x.in(op, c))) })}
}

// Ask2 is [Ask] with two arguments.
func Ask2[T, A, B, R any](name string, f func(T, A, B) R, a Arg[A], b Arg[B]) Op[T] {
	m := declare(name)
	x, y, result := a.of(m), b.of(m), oneResult[R](m)
	return Op[T]{m.calling(func(s subject, op *history.Op, c *contexts) history.Result {
		return result(f(the[T](s), x.in(op, c), y.in(op, c)))
	})}
}

// Ask3 is [Ask] with three arguments.
func Ask3[T, A, B, C, R any](name string, f func(T, A, B, C) R, a Arg[A], b Arg[B], third Arg[C]) Op[T] {
	m := declare(name)
	x, y, z, result := a.of(m), b.of(m), third.of(m), oneResult[R](m)
	return Op[T]{m.calling(func(s subject, op *history.Op, c *contexts) history.Result {
		return result(f(the[T](s), x.in(op, c), y.in(op, c), z.in(op, c)))
	})}
}

// Try declares a method without arguments that returns a value, and a bool or an error.
func Try[T, R, S any](name string, f func(T) (R, S)) Op[T] {
	m := declare(name)
	result := twoResults[R, S](m)
	if take, ok := any(f).(func(T) (int, bool)); ok {
		return Op[T]{m.calling(func(s subject, _ *history.Op, _ *contexts) history.Result { return intOrEmpty(take(the[T](s))) })}
	}
	return Op[T]{m.calling(func(s subject, _ *history.Op, _ *contexts) history.Result { return result(f(the[T](s))) })}
}

// Try1 is [Try] with one argument.
func Try1[T, A, R, S any](name string, f func(T, A) (R, S), a Arg[A]) Op[T] {
	m := declare(name)
	x, result := a.of(m), twoResults[R, S](m)
	return Op[T]{m.calling(func(s subject, op *history.Op, c *contexts) history.Result { return result(f(the[T](s), x.in(op, c))) })}
}

// Try2 is [Try] with two arguments.
func Try2[T, A, B, R, S any](name string, f func(T, A, B) (R, S), a Arg[A], b Arg[B]) Op[T] {
	m := declare(name)
	x, y, result := a.of(m), b.of(m), twoResults[R, S](m)
	return Op[T]{m.calling(func(s subject, op *history.Op, c *contexts) history.Result {
		return result(f(the[T](s), x.in(op, c), y.in(op, c)))
	})}
}

// Try3 is [Try] with three arguments.
func Try3[T, A, B, C, R, S any](name string, f func(T, A, B, C) (R, S), a Arg[A], b Arg[B], third Arg[C]) Op[T] {
	m := declare(name)
	x, y, z, result := a.of(m), b.of(m), third.of(m), twoResults[R, S](m)
	return Op[T]{m.calling(func(s subject, op *history.Op, c *contexts) history.Result {
		return result(f(the[T](s), x.in(op, c), y.in(op, c), z.in(op, c)))
	})}
}
