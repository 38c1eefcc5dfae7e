package stm

import (
	"fmt"
	"slices"
	"strings"

	"lockstep/checker"
	"lockstep/checker/history"
)

// opacity is Guerraoui and Kapałka's condition: all attempts, aborted or not, have one serial order
// that respects real time, and in which only the committed ones leave their writes behind. That is
// linearizability, once each aborted attempt is made a call of its own that ends in Abort.
//
// An attempt is taken to last as long as its whole call, which can only excuse a solution. The
// condition also refuses an abort in a memory that only one thread has ever used.
type opacity struct {
	spec   *history.Spec
	serial history.Condition

	attempts []history.Call // one for each call, in the same order, and then the doomed ones
	owners   []int          // the call of each
}

func newOpacity(spec *history.Spec) history.Condition {
	return &opacity{spec: spec, serial: history.Linearizable(spec)}
}

var outcomes = checker.ResultsOf[outcome]()

func (o *opacity) Judge(h history.History) history.Verdict {
	if o.expand(h) >= 0 {
		return history.Violated
	}
	return o.judge(h.Size, o.attempts)
}

func (o *opacity) judge(size int, attempts []history.Call) history.Verdict {
	return o.serial.Judge(history.History{Size: size, Calls: attempts})
}

// expand lists the attempts. It gives a call that was refused, or -1.
func (o *opacity) expand(h history.History) (refused int) {
	o.attempts, o.owners = append(o.attempts[:0], h.Calls...), o.owners[:0]
	for i := range h.Calls {
		o.owners = append(o.owners, i)
	}
	for i, c := range h.Calls {
		if c.Pending() {
			continue
		}
		seen := outcomes.Decode(c.Result)
		if seen.refused {
			return i
		}
		for _, reads := range seen.doomed {
			o.attempts[i].Result = outcomes.Encode(outcome{reads: seen.reads})
			o.attempts, o.owners = append(o.attempts, upTo(c, reads)), append(o.owners, i)
		}
	}
	return -1
}

// upTo is the attempt at c that aborts after some reads.
func upTo(c history.Call, reads []int) history.Call {
	steps, length := accesses(c.Op), 0
	for left := len(reads); left > 0; length++ {
		if steps[length].verb == read {
			left--
		}
	}
	c.Op = transaction(c.Thread, append(slices.Clip(steps[:length]), access{verb: abort})...)
	c.Result, c.Hint = outcomes.Encode(outcome{reads: reads}), c.Start
	return c
}

func (o *opacity) Explain(h history.History) history.Explanation {
	if i := o.expand(h); i >= 0 {
		return history.Explanation{
			Title: "needless abort", Blamed: []int{i},
			Message: o.spec.FormatOp(h.Calls[i].Op) + " was aborted: a Read, a Write or its Commit reported false. " +
				"No other transaction was running, so it had to get through.",
		}
	}
	finished := o.attempts[:len(h.Calls)]
	if o.judge(h.Size, finished) == history.Violated {
		why := o.serial.Explain(history.History{Size: h.Size, Calls: finished})
		if why.Title = "not strictly serializable"; aborts(h.Calls[why.Blamed[0]].Op) {
			blamed := why.Blamed[0]
			others := slices.Delete(slices.Clone(finished), blamed, blamed+1)
			why.Title, why.Notes = "not opaque", notesOf(o.untilBadRead(h.Size, others, finished[blamed]))
		}
		return why
	}
	culprit := len(finished)
	for culprit < len(o.attempts)-1 && o.judge(h.Size, o.attempts[:culprit+1]) != history.Violated {
		culprit++
	}
	fault, others := "The committed transactions have no order in which it could have seen that", finished
	if !o.misfits(h.Size, others, o.attempts[culprit]) {
		others = o.attempts[:culprit]
		fault = "No one order of the committed transactions explains both that and what other aborted attempts saw"
	}
	c, bad := h.Calls[o.owners[culprit]], o.untilBadRead(h.Size, others, o.attempts[culprit])
	return history.Explanation{
		Title: "not opaque", Blamed: []int{o.owners[culprit]}, Notes: notesOf(bad),
		Message: fmt.Sprintf("An attempt at thread %d's %s read %s, and was aborted only later. %s. "+
			"A Read must report false rather than return a value that does not fit the earlier ones: the caller acts on it at once.",
			c.Thread, o.spec.FormatOp(c.Op), showReads(bad), fault),
	}
}

func (o *opacity) misfits(size int, others []history.Call, attempt history.Call) bool {
	return o.judge(size, append(slices.Clip(others), attempt)) == history.Violated
}

// untilBadRead cuts an aborted attempt off after the first read that does not fit with the others.
func (o *opacity) untilBadRead(size int, others []history.Call, attempt history.Call) history.Call {
	cut, reads := attempt, outcomes.Decode(attempt.Result).reads
	for i := range reads {
		if cut = upTo(attempt, reads[:i+1]); o.misfits(size, others, cut) {
			break
		}
	}
	return cut
}

// played lists an attempt's reads and writes, each read with the value that it got.
func played(attempt history.Call) (steps []access) {
	reads := outcomes.Decode(attempt.Result).reads
	for _, a := range accesses(attempt.Op) {
		if a.verb == read {
			a.value, reads = reads[0], reads[1:]
		}
		if a.verb != abort {
			steps = append(steps, a)
		}
	}
	return steps
}

func notesOf(attempt history.Call) (notes []string) {
	for _, a := range played(attempt) {
		notes = append(notes, a.note(true))
	}
	return notes
}

func showReads(attempt history.Call) string {
	var texts []string
	for _, a := range played(attempt) {
		if a.verb == read {
			texts = append(texts, fmt.Sprintf("%d from word %d", a.value, a.word))
		}
	}
	return strings.Join(texts, ", then ")
}
