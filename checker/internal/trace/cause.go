package trace

import (
	"cmp"
	"slices"
	"strings"
	"unsafe"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

// clash is how a step meets the write that came before it on the same variable. The most telling comes first.
type clash int

const (
	lostUpdate  clash = iota // it stores over an update, or having read the variable only before that write
	aba                      // its CompareAndSwap succeeds on a value that has gone and come back
	staleUpdate              // it updates in some other way
	waitedFor                // it is part of an endless loop or wait
	overwritten              // it stores over a write that it never saw
	surprise                 // it finds that the variable has changed since its last look
)

// meeting is one clash.
type meeting struct {
	clash             clash
	look, write, step *row // look is the stepping call's own last access, if it has made one
}

// weigh says which rows show the cause, so that folding and shortening spare them.
func (rec *Recorder) weigh() {
	const mostCauses, mostEvidence = 6, 18
	meetings := rec.meetings()
	for i, m := range meetings[:min(len(meetings), mostEvidence)] {
		weight := failure.Evidence
		if i < mostCauses {
			weight = failure.Cause
		}
		m.step.raise(weight)
		m.write.raise(weight)
		m.look.raise(weight)
		if m.clash == aba { // the write that took the expected value away
			first := m.write
			for first.meets != nil && first.meets.index > m.look.index {
				first = first.meets
			}
			first.raise(weight)
		}
		switch {
		case weight < failure.Cause:
		case m.clash == lostUpdate:
			m.step.remark = "overwrites what " + rec.who(m.write.thread, m.write.call) + " wrote"
		case m.clash == aba:
			m.step.remark = "the value has changed and come back since it was read"
		}
	}
	rec.weighVictims()
	rec.weighStale()
	rec.weighRetries()
	rec.weighSwitches()
	rec.weighCalls()
}

func (r *row) raise(weight int) {
	if r != nil {
		r.Weight = max(r.Weight, weight)
	}
}

// meetings gives the latest clash between any two places in the source, the most telling first.
func (rec *Recorder) meetings() (found []meeting) {
	type use struct {
		thread *sched.Thread
		call   *call
		addr   unsafe.Pointer
	}
	looks, writes := map[use]*row{}, map[unsafe.Pointer]*row{}
	for i, r := range rec.rows {
		if r.index = i; r.Kind == failure.EventCall {
			r.call.first = i
		}
		if r.addr == nil || r.call == nil && r.thread.Role == sched.Main {
			continue
		}
		own, write := use{r.thread, r.call, r.addr}, writes[r.addr]
		if m, ok := meet(looks[own], write, r); ok {
			found = append(found, m)
		}
		if looks[own], r.meets = r, write; r.writes || r.stores {
			writes[r.addr] = r
		}
	}
	slices.Reverse(found)
	slices.SortStableFunc(found, func(a, b meeting) int { return cmp.Compare(a.clash, b.clash) })
	type kind struct {
		clash       clash
		write, step shape
	}
	seen := map[kind]bool{}
	return slices.DeleteFunc(found, func(m meeting) bool {
		k := kind{m.clash, m.write.shape(), m.step.shape()}
		k.write.thread, k.step.thread = nil, nil
		again := seen[k]
		seen[k] = true
		return again
	})
}

func meet(look, write, step *row) (m meeting, ok bool) {
	if write == nil {
		return m, false
	}
	rival := write.thread != step.thread
	news := rival && look != nil && look.index < write.index
	unseen := news || rival && step.call != nil && step.call.first < write.index && (look == nil || look.index < write.index)
	m = meeting{look: look, write: write, step: step}
	switch {
	case step.stuck && (rival || write.call != step.call || step.locking):
		m.clash, m.look = waitedFor, nil
	case step.locking:
		return m, false
	case step.stores && (news && !look.writes && !look.stores || unseen && !write.stores):
		m.clash = lostUpdate
	case news && write.writes && step.swapsWhat(look):
		m.clash = aba
	case news && step.writes && !step.stores && !look.writes:
		m.clash = staleUpdate
	case step.stores && unseen:
		m.clash = overwritten
	case news:
		m.clash = surprise
	case step.call != nil && step.call.blamed && !step.stores && write.stores && write.buries(step.call):
		m.clash, m.look = overwritten, write.meets
	default:
		return m, false
	}
	return m, true
}

// swapsWhat reports whether r is a CompareAndSwap that has found the value which a load gave.
func (r *row) swapsWhat(load *row) bool {
	_, value, loads := strings.Cut(load.Text, "Load() → ")
	return loads && !r.failed && strings.Contains(r.Text, "CompareAndSwap("+value+", ")
}

// buries reports whether this write, which is not the reader's, replaces one by a call that the message names.
func (r *row) buries(reader *call) bool {
	lost := r.meets
	return lost != nil && lost.call != nil && lost.call.named && lost.call != r.call && r.call != reader
}

// weighVictims spares the first step of a blamed call that sees the result of a write with a remark.
func (rec *Recorder) weighVictims() {
	seen := map[*row]bool{}
	for _, r := range rec.rows {
		if r.meets != nil && r.meets.remark != "" && r.call != nil && r.call.blamed && !seen[r.meets] {
			seen[r.meets] = true
			r.raise(failure.Cause)
		}
	}
}

// weighRetries spares the first and the last failure of each CompareAndSwap, which is what a loop turns on.
func (rec *Recorder) weighRetries() {
	last := map[shape]*row{}
	for _, r := range rec.rows {
		if r.failed && (r.thread.Role != sched.Main || r.call != nil && r.call.blamed) {
			if last[r.shape()] == nil {
				r.raise(failure.Cause)
			}
			last[r.shape()] = r
		}
	}
	for _, r := range last {
		r.raise(failure.Cause)
	}
}

// weighSwitches favours the step after which a call is interrupted, and the one with which it goes on.
func (rec *Recorder) weighSwitches() {
	latest := map[*call]*row{}
	for _, r := range rec.rows {
		if r.call == nil || r.Kind != failure.EventStep || r.plain {
			continue
		}
		if before := latest[r.call]; before != nil && rec.rows[r.index-1].thread != r.thread {
			before.raise(failure.Setting)
			r.raise(failure.Setting)
		}
		latest[r.call] = r
	}
}

// weighCalls favours the few writes of a call that the message names, and gives each call's first
// and last row the weight of its heaviest step.
func (rec *Recorder) weighCalls() {
	const fewCalls, fewWrites = 12, 4
	writes, heaviest := map[*call][]*row{}, map[*call]int{}
	for _, r := range rec.rows {
		if c := r.call; c != nil && c.named && r.writes && !r.plain && !r.locking && r.thread.Role != sched.Main {
			writes[c] = append(writes[c], r)
		}
	}
	for _, rows := range writes {
		for i := 0; i < len(rows) && len(rows) <= fewWrites; i++ {
			rows[i].raise(failure.Evidence)
		}
	}
	for _, r := range rec.rows {
		if weight := min(r.Rank(), failure.Cause); weight > heaviest[r.call] {
			heaviest[r.call] = weight
		}
	}
	few := countOf(failure.EventCall, rec.rows) <= fewCalls
	for _, r := range rec.rows {
		if r.Kind == failure.EventCall || r.Kind == failure.EventReturn {
			if r.raise(heaviest[r.call]); few {
				r.raise(failure.Evidence)
			}
		}
	}
}
