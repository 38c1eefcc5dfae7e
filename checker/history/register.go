package history

import (
	"cmp"
	"fmt"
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
func SafeRegister() Condition { return register{} }

// RegularRegister is like [SafeRegister], but a Read that overlaps Writes returns the value of one
// of them or the value from before.
func RegularRegister() Condition { return register{regular: true} }

type register struct{ regular bool }

func (r register) Judge(h History) Verdict {
	if r.badRead(h) >= 0 {
		return Violated
	}
	return Holds
}

// badRead returns the index of a Read with a wrong result, or -1.
func (r register) badRead(h History) int {
	writes := slices.DeleteFunc(slices.Clone(h.Calls), func(c Call) bool { return c.Method != write })
	slices.SortFunc(writes, func(a, b Call) int { return cmp.Compare(a.End, b.End) }) // and so by their starts
	return slices.IndexFunc(h.Calls, func(c Call) bool {
		if c.Method != read || c.Pending() {
			return false
		}
		before, _ := slices.BinarySearchFunc(writes, c.Start, func(w Call, start int) int { return cmp.Compare(w.End, start) })
		if before == 0 && c.Result.Value == 0 || before > 0 && c.Result.Value == writes[before-1].Args[0] {
			return false
		}
		for _, w := range writes[before:] {
			if c.Precedes(w) {
				break
			} else if !r.regular || w.Args[0] == c.Result.Value {
				return false
			}
		}
		return true
	})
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

func (r register) Explain(h History) Explanation {
	culprit := r.badRead(h)
	c, name := h.Calls[culprit], registerMethods.nameIn(h.Calls, culprit)
	e := Explanation{Title: "not a safe register", Blamed: []int{culprit}}
	if r.regular {
		e.Title = "not a regular register"
	}

	last, value := lastWrite(h, c)
	before := "no Write had returned before " + name + " began"
	if last >= 0 {
		e.Blamed = append(e.Blamed, last)
		before = registerMethods.nameIn(h.Calls, last) + " was the last Write to return before " + name + " began"
	}
	during, allowed := []string{}, []string{strconv.Itoa(value)}
	for i, w := range h.Calls {
		if writesDuring(w, c) {
			e.Blamed, during = append(e.Blamed, i), append(during, registerMethods.nameIn(h.Calls, i))
			if text := strconv.Itoa(w.Args[0]); !slices.Contains(allowed, text) {
				allowed = append(allowed, text)
			}
		}
	}
	torn := ""
	for _, w := range h.Calls {
		if r.regular && writesDuring(w, c) && mixesBits(c.Result.Value, value, w.Args[0]) && !wasWritten(h, c.Result.Value) {
			torn = tornWords(strconv.Itoa(c.Result.Value), []string{strconv.Itoa(value), strconv.Itoa(w.Args[0])})
		}
	}
	overlap := "no Write"
	if len(during) > 0 {
		overlap = "only " + list(during, "and")
	}
	e.Message = torn + fmt.Sprintf("%s, and %s overlapped it, so it had to return %s, not %d.",
		capitalize(before), overlap, list(allowed, "or"), c.Result.Value)
	return e
}
