package history

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strconv"
)

// The register conditions know the first two methods of spec.Register.
const (
	read Method = iota
	write
)

var registerMethods = &Spec{Methods: []Signature{
	read:  {Name: "Read", TakesID: true, Returns: Int},
	write: {Name: "Write", TakesID: true, Args: 1},
}}

// SafeRegister is Lamport's condition for a register with one writer that starts at 0: a Read that
// overlaps no Write returns the value written last. Any other Read may return anything.
func SafeRegister() Condition { return Lamport{Spec: registerMethods} }

// RegularRegister is like [SafeRegister], but a Read that overlaps Writes returns the value of one
// of them or the value from before.
func RegularRegister() Condition { return Lamport{Spec: registerMethods, Regular: true} }

// Lamport is [SafeRegister] or [RegularRegister]. No two Writes may overlap.
type Lamport struct {
	Spec    *Spec // prints the calls
	Regular bool
}

// Judge implements [Condition].
func (r Lamport) Judge(h History) Verdict {
	if r.badRead(h) >= 0 {
		return Violated
	}
	return Holds
}

// Sources yields the index of each Read that has returned, with that of a Write which makes its result
// right. In place of that it may yield [Initial] or [NoSource].
func (r Lamport) Sources(h History) iter.Seq2[int, int] {
	var writes []int
	for i := range h.Calls {
		if h.Calls[i].Method == write {
			writes = append(writes, i)
		}
	}
	slices.SortFunc(writes, func(i, j int) int { return cmp.Compare(h.Calls[i].End, h.Calls[j].End) }) // and so by their starts
	return func(yield func(int, int) bool) {
		for i := range h.Calls {
			if c := &h.Calls[i]; c.Method == read && !c.Pending() && !yield(i, r.source(h, writes, c)) {
				return
			}
		}
	}
}

// What [Lamport.Sources] yields for a Read of the value at the start, and for one that is wrong.
const (
	Initial  = -1
	NoSource = -2
)

func (r Lamport) source(h History, writes []int, c *Call) int {
	before, _ := slices.BinarySearchFunc(writes, c.Start, func(w, start int) int { return cmp.Compare(h.Calls[w].End, start) })
	if before == 0 && c.Result.Value == 0 {
		return Initial
	} else if before > 0 && c.Result.Value == h.Calls[writes[before-1]].Args[0] {
		return writes[before-1]
	}
	for _, i := range writes[before:] {
		if w := &h.Calls[i]; c.End < w.Start {
			break
		} else if !r.Regular || w.Args[0] == c.Result.Value {
			return i
		}
	}
	return NoSource
}

// badRead returns the index of a Read with a wrong result, or -1.
func (r Lamport) badRead(h History) int {
	for i, source := range r.Sources(h) {
		if source == NoSource {
			return i
		}
	}
	return -1
}

// lastWrite finds the last Write that returned before c began. Its index is -1 if there is none.
func lastWrite(h History, c Call) (index, value int) {
	index = -1
	for i := range h.Calls {
		if w := &h.Calls[i]; w.Method == write && w.End < c.Start && (index < 0 || w.End > h.Calls[index].End) {
			index, value = i, w.Args[0]
		}
	}
	return index, value
}

func wasWritten(h History, value int) bool {
	return slices.ContainsFunc(h.Calls, func(w Call) bool { return w.Method == write && w.Args[0] == value })
}

func writesDuring(w, c Call) bool { return w.Method == write && !w.Precedes(c) && !c.Precedes(w) }

// Explain implements [Condition].
func (r Lamport) Explain(h History) Explanation {
	culprit := r.badRead(h)
	c, name := h.Calls[culprit], r.Spec.nameIn(h.Calls, culprit)
	e := Explanation{Title: "not a safe register", Blamed: []int{culprit}}
	if r.Regular {
		e.Title = "not a regular register"
	}

	last, value := lastWrite(h, c)
	before := "no Write had returned before " + name + " began"
	if last >= 0 {
		e.Blamed = append(e.Blamed, last)
		before = r.Spec.nameIn(h.Calls, last) + " was the last Write to return before " + name + " began"
	}
	var during []int
	torn, madeUp := "", !wasWritten(h, c.Result.Value)
	for i, w := range h.Calls {
		if writesDuring(w, c) {
			if during = append(during, i); madeUp && mixesBits(c.Result.Value, value, w.Args[0]) {
				torn = tornWords(strconv.Itoa(c.Result.Value), []string{strconv.Itoa(value), strconv.Itoa(w.Args[0])})
			}
		}
	}
	overlap, allowed := "no Write", []string{strconv.Itoa(value)}
	if len(during) > maxNamed {
		overlap, allowed = fmt.Sprint(len(during), " Writes"), append(allowed, "the value of one of those")
	} else if len(during) > 0 {
		var names []string
		for _, i := range during {
			names = append(names, r.Spec.nameIn(h.Calls, i))
			if text := strconv.Itoa(h.Calls[i].Args[0]); !slices.Contains(allowed, text) {
				allowed = append(allowed, text)
			}
		}
		overlap, e.Blamed = "only "+list(names, "and"), append(e.Blamed, during...)
	}
	e.Message = torn + fmt.Sprintf("%s, and %s overlapped it, so it had to return %s, not %d.",
		capitalize(before), overlap, list(allowed, "or"), c.Result.Value)
	return e
}
