package stm

import (
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/families/multiword"
)

var kind = multiword.Kind{
	Crowds: []int{2, 2, 2, 3}, Update: update, Look: look,
	Observe: func(word int) []history.Op { return []history.Op{transaction(0, access{read, word, 0})} },
	Move: func(thread, a, b, _, to int) history.Op {
		return transaction(thread, access{read, a, 0}, access{write, a, to}, access{write, b, to})
	},
	Words: func(op history.Op) (words []int) {
		for i, a := range accesses(op) {
			if words = append(words, a.word); a.verb == abort && (i == 0 || i < len(accesses(op))-1) {
				return nil
			}
		}
		return words
	},
}

// look reads several words, and at times the first one again.
func look(d *multiword.Dealer, thread int) history.Op {
	var steps []access
	for _, word := range d.Words() {
		steps = append(steps, access{read, word, 0})
	}
	if len(steps) == 1 || len(steps) < multiword.MostRows && gen.OneIn(d.Rand, 4) {
		steps = append(steps, steps[0])
	}
	return transaction(thread, steps...)
}

// update draws one of the transactions that the classic anomalies need.
func update(d *multiword.Dealer, thread int) history.Op {
	reading := func(word int) access { return access{read, word, 0} }
	writing := func(word int) access { return access{write, word, d.Replacement(d.Found(word))} }
	var steps []access
	switch used := d.Words(); d.IntN(6) {
	case 0, 1: // a mixed state, for whoever sees only some of the writes
		for _, word := range used {
			steps = append(steps, writing(word))
		}
	case 2: // a lost update
		steps = append(steps, reading(used[0]), writing(used[0]))
	case 3: // write skew
		steps = append(steps, reading(used[len(used)-1]), writing(used[0]))
	default: // anything, such as reading or overwriting its own writes
		for range 2 + d.IntN(min(d.Width, multiword.MostRows-1)) {
			steps = append(steps, gen.Pick(d.Rand, reading, writing)(gen.Pick(d.Rand, used...)))
		}
	}
	if gen.OneIn(d.Rand, 10) && len(steps) < multiword.MostRows {
		steps = append(steps, access{verb: abort})
	}
	return transaction(thread, steps...)
}
