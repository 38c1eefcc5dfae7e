package historyfile

import (
	"fmt"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

// Safe holds if each Read that overlaps no Write returns the value written last.
func (t *Transcript) Safe() (Judgement, error) { return t.lamport(false) }

// Regular holds if each Read returns the value written last, or that of a Write which it overlaps.
func (t *Transcript) Regular() (Judgement, error) { return t.lamport(true) }

func (t *Transcript) lamport(regular bool) (Judgement, error) {
	if err := t.hasOneWriterRegisters(); err != nil {
		return Judgement{}, err
	}
	reasons := map[int]string{}
	f := t.eachObject(func(_ object, p part) finding {
		condition, h := history.Lamport{Spec: p.spec, Regular: regular}, history.History{Calls: p.calls}
		var reads []int
		for read, source := range condition.Sources(h) {
			if source == history.NoSource {
				why := condition.Explain(h)
				return p.locate(finding{history.Violated, why.Blamed, why.Message})
			}
			reads, reasons[p.indices[read]] = append(reads, read), reason(p.calls, read, source)
		}
		return p.locate(finding{verdict: history.Holds, calls: reads})
	})
	j := Judgement{Verdict: f.verdict, Calls: t.rows(f.calls), Message: t.words.spell(f.message)}
	if f.verdict == history.Holds {
		for at, read := range f.calls {
			j.Calls[at].Why = reasons[read]
		}
	}
	return j, nil
}

func reason(calls []history.Call, read, source int) string {
	if source == history.Initial {
		return "no Write had returned before it began"
	}
	switch w := calls[source]; {
	case w.Precedes(calls[read]):
		return fmt.Sprintf("the Write of line %d was the last to return before it began", w.Start)
	case w.Args[0] == calls[read].Result.Value:
		return fmt.Sprintf("it overlaps the Write of line %d, which has that value", w.Start)
	default:
		return fmt.Sprintf("it overlaps the Write of line %d, so any value will do", w.Start)
	}
}

// hasOneWriterRegisters refuses a history in which "the last Write" would mean nothing. Threads may take
// turns at being the writer.
func (t *Transcript) hasOneWriterRegisters() error {
	latest := map[int]call{}
	for i, c := range t.calls {
		if t.objects[c.object].kind != spec.Register || c.Method == spec.CAS {
			return &LineError{c.Start, t.row(i).Call + " is no Read or Write of a register, and only those can be safe or regular"}
		}
		if c.Method != spec.Write {
			continue
		}
		if before, written := latest[c.object]; written && !before.Precedes(c.Call) {
			return &LineError{c.Start, fmt.Sprintf("%s overlaps the Write of line %d; a safe or regular register has one writer, "+
				"so let each Write return before the next begins", t.row(i).Call, before.Start)}
		}
		latest[c.object] = c
	}
	return nil
}
