package history

import (
	"cmp"
	"slices"
)

const (
	maxNamed    = 6 // updates; the rest are counted
	maxSuspects = 24
	maxCauses   = 3
	longHistory = 10_000 // calls, each of which a suspect's trial plays again
)

// findPremise picks the calls that the conclusion rests on: the updates, and the reads that pin
// them down. Of many updates it picks those without which the culprit would have been right, and
// the latest on the same values.
func (d *diagnosis) findPremise() {
	var updates, reads []int
	shared, wanted := make([]int, len(d.past.Calls)), d.culpritsValues()
	for i, c := range d.past.Calls {
		shared[i] = len(slices.DeleteFunc(d.spec.values(c), func(v int) bool { return !wanted[v] }))
		switch {
		case i == d.culprit:
		case d.spec.mayUpdate(c):
			updates = append(updates, i)
		case !c.Pending():
			reads = append(reads, i)
		}
	}
	// Calls on the same value come first, then the latest.
	byBearing := func(i, j int) int {
		return cmp.Or(min(shared[j], 1)-min(shared[i], 1), cmp.Compare(d.past.Calls[j].End, d.past.Calls[i].End), i-j)
	}
	slices.SortFunc(updates, byBearing)
	slices.SortFunc(reads, byBearing)

	named := updates
	if len(updates) > maxNamed {
		named = d.decisive(updates)
		for _, i := range updates[:maxNamed] {
			if shared[i] > 0 && !slices.Contains(named, i) && len(named) < maxNamed {
				named = append(named, i)
			}
		}
		d.unnamed = len(updates) - len(named)
	}
	d.causes = slices.Concat(named, d.needed(reads))
	slices.SortFunc(d.causes, func(i, j int) int {
		a, b := d.past.Calls[i], d.past.Calls[j]
		return cmp.Or(cmp.Compare(a.End, b.End), cmp.Compare(a.Start, b.Start))
	})
}

// suspects is as many calls from the front as there is time to try.
func (d *diagnosis) suspects(calls []int) []int {
	if len(d.past.Calls) > longHistory {
		return calls[:min(len(calls), maxCauses)]
	}
	return calls[:min(len(calls), maxSuspects)]
}

// decisive picks a few updates without any one of which the history would be legal.
func (d *diagnosis) decisive(updates []int) (causes []int) {
	for _, i := range d.suspects(updates) {
		if len(causes) < maxCauses && d.judgeWithout([]int{i}) == Holds {
			causes = append(causes, i)
		}
	}
	return causes
}

// needed picks reads that keep the history illegal. Of two that say the same, one is enough.
func (d *diagnosis) needed(reads []int) (causes []int) {
	if len(reads) == 0 || d.judgeWithout(reads) == Violated {
		return nil
	}
	suspects := d.suspects(reads)
	dropped := slices.Clone(reads[len(suspects):])
	if len(dropped) > 0 && d.judgeWithout(dropped) != Violated {
		dropped = nil
	}
	for _, i := range slices.Backward(suspects) {
		if d.judgeWithout(append(dropped, i)) == Violated {
			dropped = append(dropped, i)
		} else {
			causes = append(causes, i)
		}
	}
	return causes[max(0, len(causes)-maxNamed):]
}

func (d *diagnosis) judgeWithout(calls []int) Verdict {
	dropped, rest := make([]bool, len(d.past.Calls)), History{Size: d.past.Size}
	for _, i := range calls {
		dropped[i] = true
	}
	for i, c := range d.past.Calls {
		if !dropped[i] {
			rest.Calls = append(rest.Calls, c)
		}
	}
	return (&search{spec: d.spec}).glance(rest)
}

// mayUpdate allows for any result of a call that is pending.
func (s *Spec) mayUpdate(c Call) bool {
	return s.ReadOnly == nil || !s.ReadOnly(c.Op, c.Result) || c.Pending() && !s.ReadOnly(c.Op, Result{OK: true})
}

// culpritsValues has those that it took, returned or should have returned.
func (d *diagnosis) culpritsValues() map[int]bool {
	culprit, values := d.past.Calls[d.culprit], map[int]bool{}
	for _, culprit.Result = range append([]Result{culprit.Result}, d.results...) {
		for _, v := range d.spec.values(culprit) {
			values[v] = true
		}
	}
	return values
}

// values lists the numbers among a call's arguments and result.
func (s *Spec) values(c Call) []int {
	values := slices.Concat(c.Args[:s.Methods[c.Method].Args], c.Result.Values.Ints())
	if s.returnsValue(c) {
		values = append(values, c.Result.Value)
	}
	return values
}

func (s *Spec) returnsValue(c Call) bool {
	returns := s.Methods[c.Method].Returns
	return !c.Pending() && (returns == Int || returns == IntOrEmpty && c.Result.OK)
}
