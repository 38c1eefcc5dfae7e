package historyfile

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

// Judgement is a verdict with its reason.
type Judgement struct {
	Verdict history.Verdict
	// Calls is a legal order if the condition holds, or the Reads if it asks for no order. If it is
	// violated, they are the call that cannot be placed and then those that stand in its way.
	Calls   []Row
	Unused  []Row  // the pending calls that the legal order leaves out
	Message string // why the condition is violated
}

// finding is a judgement on some of the calls, which it names by their indices in the transcript.
type finding struct {
	verdict history.Verdict
	calls   []int
	message string
}

// part is some of a transcript's calls, to be judged alone.
type part struct {
	spec    *history.Spec
	calls   []history.Call
	indices []int // of the calls, in the transcript
}

func (p *part) add(index int, c history.Call) {
	p.calls, p.indices = append(p.calls, c), append(p.indices, index)
}

func (p part) judge(condition func(*history.Spec) history.Ordering) finding {
	c, h := condition(p.spec), history.History{Calls: p.calls}
	f := finding{verdict: c.Judge(h)}
	switch f.verdict {
	case history.Holds:
		f.calls = c.Order(h)
	case history.Violated:
		explanation := c.Explain(h)
		f.calls, f.message = explanation.Blamed, explanation.Message
	}
	return p.locate(f)
}

// locate renames the calls of a finding from their indices in p to those in the transcript.
func (p part) locate(f finding) finding {
	for i, at := range f.calls {
		f.calls[i] = p.indices[at]
	}
	return f
}

// Linearizable holds if it holds for each object.
func (t *Transcript) Linearizable() Judgement { return t.decide((*Transcript).linearizable) }

// QuiescentlyConsistent holds if it holds for each object, which is quiescent whenever no call on
// it is pending.
func (t *Transcript) QuiescentlyConsistent() Judgement { return t.decide((*Transcript).quiescent) }

// SequentiallyConsistent needs one order for all objects: it can hold for each, yet not for all.
func (t *Transcript) SequentiallyConsistent() Judgement { return t.decide((*Transcript).sequential) }

func (t *Transcript) linearizable() finding { return t.eachObject(t.linearize) }

func (t *Transcript) quiescent() finding {
	return t.eachObject(func(o object, p part) finding {
		if f := t.linearize(o, p); f.verdict == history.Holds { // stronger, and easier to find
			return f
		}
		return p.judge(history.QuiescentlyConsistent)
	})
}

func (t *Transcript) sequential() finding {
	if f := t.linearizable(); f.verdict == history.Holds {
		return f
	}
	alone := t.eachObject(func(_ object, p part) finding { return p.judge(history.SequentiallyConsistent) })
	if alone.verdict == history.Violated || len(t.objects) == 1 {
		return alone
	}
	together := t.product().judge(history.SequentiallyConsistent)
	if together.verdict == history.Violated && alone.verdict == history.Holds {
		together.message += " Each object alone is sequentially consistent, but the condition does not compose."
	}
	return together
}

func (t *Transcript) eachObject(judge func(object, part) finding) finding {
	parts := make([]part, len(t.objects))
	for i, c := range t.calls {
		parts[c.object].add(i, c.Call)
	}
	var findings []finding
	for i, o := range t.objects {
		parts[i].spec = o.spec
		findings = append(findings, judge(o, parts[i]))
	}
	return t.combine(findings)
}

// linearize uses what is known about each kind of object to keep large histories in reach.
func (t *Transcript) linearize(o object, p part) finding {
	switch o.kind {
	case spec.Set, spec.Map:
		return t.linearizeByKey(p)
	case spec.Queue, spec.Stack:
		return linearizeCollection(p, o.kind == spec.Stack)
	case spec.Register:
		return t.linearizeRegister(p)
	default:
		return p.judge(history.Linearizable)
	}
}

// linearizeByKey treats each key of a set or a map as an object of its own.
func (t *Transcript) linearizeByKey(p part) finding {
	byKey := map[int]part{}
	for i, c := range p.calls {
		one := byKey[c.Args[0]]
		one.add(p.indices[i], c)
		byKey[c.Args[0]] = one
	}
	var findings []finding
	for _, key := range slices.Sorted(maps.Keys(byKey)) {
		one, oneKey := byKey[key], *p.spec
		oneKey.Describe = func(s history.State) string {
			switch len(s) {
			case 0:
				return fmt.Sprint("did not hold ", key)
			case 1:
				return fmt.Sprint("held ", key)
			default:
				return fmt.Sprintf("held %d for %d", s[1], key)
			}
		}
		one.spec = &oneKey
		findings = append(findings, one.judge(history.Linearizable))
	}
	return t.combine(findings)
}

// combine gives the earliest violation of independent parts, or merges their orders.
func (t *Transcript) combine(findings []finding) finding {
	violations := slices.DeleteFunc(slices.Clone(findings), func(f finding) bool { return f.verdict != history.Violated })
	if len(violations) > 0 {
		return slices.MinFunc(violations, func(a, b finding) int {
			return cmp.Compare(t.calls[a.calls[0]].End, t.calls[b.calls[0]].End)
		})
	}
	// Each call takes effect as soon as it and all before it in its own order have begun.
	var merged []int
	moment := map[int]int{}
	for _, f := range findings {
		if f.verdict == history.Undecided {
			return f
		}
		now := 0
		for _, i := range f.calls {
			now = max(now, t.calls[i].Start)
			moment[i], merged = now, append(merged, i)
		}
	}
	slices.SortStableFunc(merged, func(i, j int) int { return cmp.Compare(moment[i], moment[j]) })
	return finding{verdict: history.Holds, calls: merged}
}

func (t *Transcript) judgement(f finding) Judgement {
	j := Judgement{Verdict: f.verdict, Calls: t.rows(f.calls), Message: t.words.spell(f.message)}
	for i, c := range t.calls {
		if f.verdict == history.Holds && c.Pending() && !slices.Contains(f.calls, i) {
			j.Unused = append(j.Unused, t.row(i))
		}
	}
	return j
}
