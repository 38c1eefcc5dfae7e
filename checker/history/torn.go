package history

import (
	"fmt"
	"slices"
)

// torn describes a read whose result the object never held, but whose every part it did. It gives "" for any other call.
func (d *diagnosis) torn() string {
	culprit := d.past.Calls[d.culprit]
	returns := d.spec.Methods[culprit.Method].Returns
	if d.spec.mayUpdate(culprit) || returns != Ints && returns != Int || !d.anyUpdateOverlaps() {
		return ""
	}
	versions := d.versions()
	if slices.Contains(versions, culprit.Result) {
		return ""
	}
	show := func(r Result) string { return d.spec.FormatResult(culprit.Method, r) }
	var sources []string
	if returns == Ints {
		for _, source := range sourcesOf(culprit.Result.Values.Ints(), versions) {
			sources = append(sources, show(source))
		}
	} else if len(d.results) > 1 && d.wereWritten(d.results) && mixesBits(culprit.Result.Value, d.results[0].Value, d.results[len(d.results)-1].Value) {
		sources = []string{show(d.results[0]), show(d.results[len(d.results)-1])}
	}
	if len(sources) < 2 {
		return ""
	}
	return tornWords(show(culprit.Result), sources[:min(len(sources), maxStates)])
}

func tornWords(got string, sources []string) string {
	return fmt.Sprintf("The read is torn: %s mixes parts of %s. ", got, list(sources, "and"))
}

// mixesBits reports whether each bit of got is that of a or of b. A zero is more likely never to have been filled in.
func mixesBits(got, a, b int) bool { return got != 0 && got != a && got != b && (got^a)&(got^b) == 0 }

// wereWritten tells a value that calls store from one that they work out, such as a sum.
func (d *diagnosis) wereWritten(results []Result) bool {
	return !slices.ContainsFunc(results, func(r Result) bool {
		return r.Value != 0 && !slices.ContainsFunc(d.past.Calls, func(c Call) bool { return slices.Contains(c.Args[:], r.Value) })
	})
}

func (d *diagnosis) anyUpdateOverlaps() bool {
	calls := slices.SortedFunc(slices.Values(d.past.Calls), func(a, b Call) int { return a.Start - b.Start })
	busyUntil, updatingUntil := 0, 0
	for _, c := range calls {
		updates := d.spec.mayUpdate(c)
		if c.Start < updatingUntil || updates && c.Start < busyUntil {
			return true
		}
		if busyUntil = max(busyUntil, c.End); updates {
			updatingUntil = max(updatingUntil, c.End)
		}
	}
	return false
}

// versions lists what the culprit would have returned at the start and after each update, and
// then what it could have returned.
func (d *diagnosis) versions() []Result {
	op, state := d.past.Calls[d.culprit].Op, d.spec.initial(d.past.Size)
	versions := d.spec.results(state, op)
	for _, c := range d.past.Calls {
		if d.spec.mayUpdate(c) {
			state, _, _ = d.spec.Apply(state, c.Op)
			versions = append(versions, d.spec.results(state, op)...)
		}
	}
	return append(versions, d.results...)
}

// sourcesOf picks a few versions that between them have every word in its place, or none.
func sourcesOf(words []int, versions []Result) (sources []Result) {
	found := make([]bool, len(words))
	for slices.Contains(found, false) {
		best, most := Result{}, 0
		for _, version := range versions {
			matches, held := 0, version.Values.Ints()
			for i := 0; i < len(words) && len(held) == len(words); i++ {
				if !found[i] && held[i] == words[i] {
					matches++
				}
			}
			if matches > most {
				best, most = version, matches
			}
		}
		if most == 0 {
			return nil
		}
		for i, word := range best.Values.Ints() {
			found[i] = found[i] || word == words[i]
		}
		sources = append(sources, best)
	}
	return sources
}
