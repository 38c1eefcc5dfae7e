// Package historyfile reads a history that a person has typed, and judges it.
package historyfile

import (
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

// Transcript is a history of calls on one or more objects. Its times are line numbers.
type Transcript struct {
	objects []object
	calls   []call // in the order of their starts
	words   words
}

type object struct {
	name string
	kind *history.Spec // as package spec has it
	spec *history.Spec // with calls printed as they are typed
}

type call struct {
	history.Call
	object int
}

var kinds = []*history.Spec{spec.Queue, spec.Stack, spec.Set, spec.Map, spec.Counter, spec.Register}

func newObject(name string, kind *history.Spec) object {
	typed := *kind
	typed.Methods = slices.Clone(kind.Methods)
	for i := range typed.Methods {
		typed.Methods[i].Name, typed.Methods[i].TakesID = name+"."+kind.Methods[i].Name, false
	}
	return object{name: name, kind: kind, spec: &typed}
}

// Len is the number of calls.
func (t *Transcript) Len() int { return len(t.calls) }

// Alone yields the name of each object that has calls, and the history of that object alone.
func (t *Transcript) Alone() iter.Seq2[string, *Transcript] {
	return func(yield func(string, *Transcript) bool) {
		calls := make([][]call, len(t.objects))
		for _, c := range t.calls {
			calls[c.object] = append(calls[c.object], call{Call: c.Call})
		}
		for i, o := range t.objects {
			if len(calls[i]) > 0 && !yield(o.name, &Transcript{objects: []object{o}, calls: calls[i], words: t.words}) {
				return
			}
		}
	}
}

// Row is one call, ready to print.
type Row struct {
	Start  int // the line of the call
	Thread string
	Call   string // such as "q.Dequeue() → 3"
	Lines  string // such as "lines 3, 5"
	Why    string // of a Read that is safe or regular: what makes its result right
}

func (t *Transcript) row(i int) Row {
	c := t.calls[i]
	s := t.objects[c.object].spec
	text, lines := s.FormatOp(c.Op), fmt.Sprintf("lines %d, %d", c.Start, c.End)
	if c.Pending() {
		lines = fmt.Sprintf("line %d, pending", c.Start)
	} else if result := s.FormatResult(c.Method, c.Result); result != "" {
		text += " → " + result
	}
	return Row{Start: c.Start, Thread: t.words.spell(strconv.Itoa(c.Thread)), Call: t.words.spell(text), Lines: lines}
}

func (t *Transcript) rows(calls []int) (rows []Row) {
	for _, i := range calls {
		rows = append(rows, t.row(i))
	}
	return rows
}

// words lets names pass through the checker, which knows only numbers. Each gets a code of ten
// digits. A typed number of that size is treated as a name, so the two cannot be confused.
type words struct {
	codes map[string]int
	names []string
}

const (
	firstCode      = 2_000_000_000
	maxPlainDigits = 9
)

var codePattern = regexp.MustCompile(`\b2\d{9}\b`)

func (w *words) code(name string) int {
	if _, known := w.codes[name]; !known {
		w.codes[name], w.names = firstCode+len(w.names), append(w.names, name)
	}
	return w.codes[name]
}

// number reads an optional sign and digits.
func (w *words) number(text string) int {
	digits := strings.TrimLeft(text, "+-0")
	if len(digits) <= maxPlainDigits {
		n, _ := strconv.Atoi(text)
		return n
	}
	if text[0] == '-' {
		digits = "-" + digits
	}
	return w.code(digits)
}

// spell puts the names back into a text.
func (w *words) spell(text string) string {
	return codePattern.ReplaceAllStringFunc(text, func(code string) string {
		if n, _ := strconv.Atoi(code); n >= firstCode && n-firstCode < len(w.names) {
			return w.names[n-firstCode]
		}
		return code
	})
}
