package stm

import (
	"fmt"
	"slices"
	"strings"

	"lockstep/checker/history"
	"lockstep/families/multiword"
)

// opacity is Guerraoui and Kapałka's condition: all attempts, aborted or not, have one serial order
// that respects real time, and in which only the committed ones leave their writes behind. That is
// linearizability, once each aborted attempt is made a call of its own that ends in Abort.
//
// An attempt is taken to last as long as its whole call, which can only excuse a solution. The
// condition also refuses an abort in a memory that only one thread has ever used.
type opacity struct {
	serial history.Condition

	attempts []history.Call // one for each call, in the same order, and then the doomed ones
	owners   []int          // the call of each
}

func newOpacity() *opacity { return &opacity{serial: history.Linearizable(specification)} }

func refused(c history.Call) bool { return c.Result.OK }

func (o *opacity) Judge(h history.History) history.Verdict {
	if slices.ContainsFunc(h.Calls, refused) {
		return history.Violated
	}
	o.expand(h)
	return o.judge(h.Size, o.attempts)
}

func (o *opacity) judge(size int, attempts []history.Call) history.Verdict {
	return o.serial.Judge(history.History{Size: size, Calls: attempts})
}

func (o *opacity) expand(h history.History) {
	o.attempts, o.owners = append(o.attempts[:0], h.Calls...), o.owners[:0]
	for i := range h.Calls {
		o.owners = append(o.owners, i)
	}
	for i, c := range h.Calls {
		seen := decode(c.Result)
		o.attempts[i].Result = history.Result{Values: history.ListOf(seen.reads)}
		for _, reads := range seen.doomed {
			doomed := history.Call{Op: upTo(c.Op, len(reads)), Result: history.Result{Values: history.ListOf(reads)}, Start: c.Start, End: c.End, Hint: c.Start}
			o.attempts, o.owners = append(o.attempts, doomed), append(o.owners, i)
		}
	}
}

// upTo is the transaction that aborts after so many of op's reads.
func upTo(op history.Op, reads int) history.Op {
	entries, length := multiword.Entries(op), 0
	for ; reads > 0; length++ {
		if !entries[length].Writes {
			reads--
		}
	}
	return multiword.Call(op.Thread, abort, entries[:length]...)
}

func (o *opacity) Explain(h history.History) history.Explanation {
	if i := slices.IndexFunc(h.Calls, refused); i >= 0 {
		return history.Explanation{
			Title: "needless abort", Blamed: []int{i},
			Message: specification.FormatOp(h.Calls[i].Op) + " was aborted: a Read, a Write or its Commit reported false. " +
				"No other transaction was running, so it had to get through.",
		}
	}
	o.expand(h)
	finished := o.attempts[:len(h.Calls)]
	if o.judge(h.Size, finished) == history.Violated {
		why := o.serial.Explain(history.History{Size: h.Size, Calls: finished})
		if why.Title = "not strictly serializable"; h.Calls[why.Blamed[0]].Method == abort {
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
			c.Thread, specification.FormatOp(c.Op), showReads(bad), fault),
	}
}

func (o *opacity) misfits(size int, others []history.Call, attempt history.Call) bool {
	return o.judge(size, append(slices.Clip(others), attempt)) == history.Violated
}

// untilBadRead cuts an aborted attempt off after the first read that does not fit with the others.
func (o *opacity) untilBadRead(size int, others []history.Call, attempt history.Call) history.Call {
	cut, reads := attempt, attempt.Result.Values.Ints()
	for i := range reads {
		cut.Op, cut.Result.Values = upTo(attempt.Op, i+1), history.ListOf(reads[:i+1])
		if o.misfits(size, others, cut) {
			break
		}
	}
	return cut
}

// notesOf is what a trace says of an attempt's reads and writes.
func notesOf(attempt history.Call) (notes []string) {
	reads := attempt.Result.Values.Ints()
	for _, e := range multiword.Entries(attempt.Op) {
		value := e.New
		if !e.Writes {
			value, reads = reads[0], reads[1:]
		}
		notes = append(notes, showAccess(e, value, true))
	}
	return notes
}

func showReads(attempt history.Call) string {
	var texts []string
	for _, e := range multiword.Entries(attempt.Op) {
		if !e.Writes {
			texts = append(texts, fmt.Sprintf("%d from word %d", attempt.Result.Values.Ints()[len(texts)], e.Word))
		}
	}
	return strings.Join(texts, ", then ")
}
