package stm

import (
	"lockstep/checker/history"
	"lockstep/internal/family/script"
	"lockstep/internal/family/words"
)

var kind = &words.Kind{
	Spec: specification, Crowds: []int{2, 2, 2, 3}, Update: update, Look: look,
	Observe: func(word int) []history.Op { return []history.Op{words.Call(0, commit, words.Entry{Word: word})} },
	Move: func(thread, a, b, _, to int) history.Op {
		return words.Call(thread, commit, words.Entry{Word: a},
			words.Entry{Word: a, New: to, Writes: true}, words.Entry{Word: b, New: to, Writes: true})
	},
	Valid: func(history.Method, []words.Entry) bool { return true },
}

// look reads several words, and at times the first one again.
func look(d *words.Dealer, thread int) history.Op {
	var entries []words.Entry
	for _, word := range d.Words() {
		entries = append(entries, words.Entry{Word: word})
	}
	if len(entries) == 1 || len(entries) < words.MaxEntries && script.OneIn(d.Rand, 4) {
		entries = append(entries, entries[0])
	}
	return words.Call(thread, commit, entries...)
}

// update draws one of the transactions that the classic anomalies need.
func update(d *words.Dealer, thread int) history.Op {
	read := func(word int) words.Entry { return words.Entry{Word: word} }
	write := func(word int) words.Entry {
		return words.Entry{Word: word, New: d.Replacement(d.Found(word)), Writes: true}
	}
	var entries []words.Entry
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
		for range 2 + d.IntN(min(d.Width, words.MaxEntries-1)) {
			access := script.Pick(d.Rand, read, write)
			entries = append(entries, access(script.Pick(d.Rand, used...)))
		}
	}
	if script.OneIn(d.Rand, 10) {
		return words.Call(thread, abort, entries...)
	}
	return words.Call(thread, commit, entries...)
}
