package stm

import (
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/families/multiword"
)

var kind = &multiword.Kind{
	Spec: specification, Crowds: []int{2, 2, 2, 3}, Update: update, Look: look,
	Observe: func(word int) []history.Op {
		return []history.Op{multiword.Call(0, commit, multiword.Entry{Word: word})}
	},
	Move: func(thread, a, b, _, to int) history.Op {
		return multiword.Call(thread, commit, multiword.Entry{Word: a},
			multiword.Entry{Word: a, New: to, Writes: true}, multiword.Entry{Word: b, New: to, Writes: true})
	},
	Valid: func(history.Method, []multiword.Entry) bool { return true },
}

// look reads several words, and at times the first one again.
func look(d *multiword.Dealer, thread int) history.Op {
	var entries []multiword.Entry
	for _, word := range d.Words() {
		entries = append(entries, multiword.Entry{Word: word})
	}
	if len(entries) == 1 || len(entries) < multiword.MaxEntries && gen.OneIn(d.Rand, 4) {
		entries = append(entries, entries[0])
	}
	return multiword.Call(thread, commit, entries...)
}

// update draws one of the transactions that the classic anomalies need.
func update(d *multiword.Dealer, thread int) history.Op {
	read := func(word int) multiword.Entry { return multiword.Entry{Word: word} }
	write := func(word int) multiword.Entry {
		return multiword.Entry{Word: word, New: d.Replacement(d.Found(word)), Writes: true}
	}
	var entries []multiword.Entry
	switch used := d.Words(); d.IntN(6) {
	case 0, 1: // a mixed state, for whoever sees only some of the writes
		for _, word := range used {
			entries = append(entries, write(word))
		}
	case 2: // a lost update
		entries = append(entries, read(used[0]), write(used[0]))
	case 3: // write skew
		entries = append(entries, read(used[len(used)-1]), write(used[0]))
	default: // anything, such as reading or overwriting its own writes
		for range 2 + d.IntN(min(d.Width, multiword.MaxEntries-1)) {
			access := gen.Pick(d.Rand, read, write)
			entries = append(entries, access(gen.Pick(d.Rand, used...)))
		}
	}
	if gen.OneIn(d.Rand, 10) {
		return multiword.Call(thread, abort, entries...)
	}
	return multiword.Call(thread, commit, entries...)
}
