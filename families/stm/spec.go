package stm

import (
	"fmt"
	"slices"
	"strings"

	"lockstep/checker/history"
	"lockstep/families/multiword"
)

// A call's entries are its reads and writes, in order. Its method says how it means to end.
const (
	commit history.Method = iota
	abort
)

// specification runs a transaction in one go. The result is the values that it reads.
var specification = &history.Spec{
	Name:    "memory",
	Methods: []history.Signature{commit: signature(), abort: signature("abort")},
	Init:    multiword.Zeros, Apply: apply, Describe: multiword.Describe,
	ReadOnly: func(op history.Op, _ history.Result) bool {
		return op.Method == abort || !slices.ContainsFunc(multiword.Entries(op), func(e multiword.Entry) bool { return e.Writes })
	},
}

func signature(ending ...string) history.Signature {
	sig := multiword.Method("Tx", history.Ints, func(entries []multiword.Entry) string {
		var texts []string
		for _, e := range entries {
			if e.Writes {
				texts = append(texts, fmt.Sprintf("write %d=%d", e.Word, e.New))
			} else {
				texts = append(texts, fmt.Sprint("read ", e.Word))
			}
		}
		return strings.Join(append(texts, ending...), ", ")
	})
	sig.ShowResult = func(r history.Result) string {
		switch o := decode(r); {
		case o.refused:
			return "aborted"
		case len(o.reads) == 0:
			return ""
		default:
			return fmt.Sprint(o.reads)
		}
	}
	return sig
}

func apply(s history.State, op history.Op) (history.State, history.Result, bool) {
	var reads []int
	entries := multiword.Entries(op)
	for i := range entries {
		if e := &entries[i]; e.Writes {
			e.Old, s[e.Word] = s[e.Word], e.New
		} else {
			reads = append(reads, s[e.Word])
		}
	}
	if op.Method == abort {
		for _, e := range slices.Backward(entries) {
			if e.Writes {
				s[e.Word] = e.Old
			}
		}
	}
	return s, history.Result{Values: history.ListOf(reads)}, true
}

// outcome is all that the attempts of one call have seen.
type outcome struct {
	reads   []int   // of the attempt that got through
	doomed  [][]int // the reads of those that the memory aborted
	refused bool    // it was aborted with no other thread about, and not tried again
}

// doom keeps only what is new, so that a livelock takes no memory.
func (o *outcome) doom(reads []int) {
	if len(reads) > 0 && !slices.ContainsFunc(o.doomed, func(seen []int) bool { return slices.Equal(seen, reads) }) {
		o.doomed = append(o.doomed, reads)
	}
}

// encode puts each doomed attempt, with its length first, after the reads. Value is how many
// numbers that adds, so a call that was never aborted has the result of the specification.
func (o *outcome) encode() history.Result {
	values := o.reads
	for _, reads := range o.doomed {
		values = append(append(values, len(reads)), reads...)
	}
	return history.Result{Values: history.ListOf(values), Value: len(values) - len(o.reads), OK: o.refused}
}

func decode(r history.Result) outcome {
	values := r.Values.Ints()
	o := outcome{reads: values[:len(values)-r.Value], refused: r.OK}
	for rest := values[len(o.reads):]; len(rest) > 0; rest = rest[1+rest[0]:] {
		o.doomed = append(o.doomed, rest[1:1+rest[0]])
	}
	return o
}
