package scaling

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lockstep/internal/english"
)

// gaps are the figures that a plot lacks. Curves that lack the same for one reason share a sentence.
type gaps []gap

type gap struct {
	curves     []string
	where, why string
}

// add notes a gap in a curve. Where is empty if the whole curve is missing.
func (all *gaps) add(curve, where, why string) {
	at := slices.IndexFunc(*all, func(g gap) bool { return g.where == where && g.why == why })
	if at < 0 {
		at, *all = len(*all), append(*all, gap{where: where, why: why})
	}
	(*all)[at].curves = append((*all)[at].curves, curve)
}

func (all gaps) sentences() (sentences []string) {
	for _, g := range all {
		sentences = append(sentences, fmt.Sprintf("No figures for %s%s: %s.", list(g.curves), g.where, g.why))
	}
	return sentences
}

func onCores(counts []int) string {
	var words []string
	for _, n := range counts[:len(counts)-1] {
		words = append(words, strconv.Itoa(n))
	}
	return " on " + list(append(words, english.Count(counts[len(counts)-1], "core")))
}

// list gives "a", "a and b" or "a, b and c".
func list(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " and " + words[last]
}
