// Package multiword is what the families of multi-word operations share: calls that name several
// words of an array, and scenarios in which such calls collide.
package multiword

import (
	"math"
	"slices"

	"lockstep/checker/history"
)

// Entry is what a call has to do with one word. Each family says which fields it uses.
type Entry struct {
	Word     int
	Old, New int
	Writes   bool
}

// A call packs its entries into its two arguments, so that it stays a plain, comparable value.
// From the lowest bit up, an entry has Word+1, Writes, and the codes of Old and New.
const (
	wordBits, valueBits = 9, 5
	entryBits           = wordBits + 1 + 2*valueBits
	entriesPerArg       = 3

	// MaxEntries is the most entries of one call.
	MaxEntries = entriesPerArg * len(history.Op{}.Args)
	maxWords   = 1<<wordBits - 1
)

// A value is one of the edges, or a number below smallValues, which is its own code.
var edges = [...]int{-1, math.MaxInt/2 + 1, math.MinInt, math.MaxInt}

const smallValues = 1<<valueBits - len(edges)

func encode(value int) int {
	if i := slices.Index(edges[:], value); i >= 0 {
		return smallValues + i
	}
	return value
}

func decode(bits int) int {
	code := bits & (1<<valueBits - 1)
	if code >= smallValues {
		return edges[code-smallValues]
	}
	return code
}

// Call makes an invocation.
func Call(thread int, method history.Method, entries ...Entry) history.Op {
	op := history.Op{Thread: thread, Method: method}
	for i, e := range entries {
		bits := (encode(e.New)<<valueBits|encode(e.Old))<<(wordBits+1) | (e.Word + 1)
		if e.Writes {
			bits |= 1 << wordBits
		}
		op.Args[i/entriesPerArg] |= bits << (i % entriesPerArg * entryBits)
	}
	return op
}

// Entries unpacks a call. It is short enough to be inlined, and then allocates nothing.
func Entries(op history.Op) []Entry { return unpack(make([]Entry, 0, MaxEntries), op) }

func unpack(entries []Entry, op history.Op) []Entry {
	for _, arg := range op.Args {
		for bits := arg & (1<<(entriesPerArg*entryBits) - 1); bits&maxWords != 0; bits >>= entryBits {
			values := bits >> (wordBits + 1)
			entries = append(entries, Entry{
				Word: bits&maxWords - 1, Writes: bits>>wordBits&1 == 1, Old: decode(values), New: decode(values >> valueBits),
			})
		}
	}
	return entries
}

// Method describes a method whose calls are made by [Call]; show prints the arguments.
func Method(name string, returns history.Returns, show func([]Entry) string) history.Signature {
	return history.Signature{
		Name: name, Args: len(history.Op{}.Args), Returns: returns,
		ShowArgs: func(op history.Op) string { return show(Entries(op)) },
	}
}
