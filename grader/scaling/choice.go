package scaling

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Choice asks for one plot.
type Choice struct {
	kind   kind
	within []string // a family, a workload, both or neither
}

// ParseChoice reads [FAMILY/][WORKLOAD/]KIND. Only results can tell which families and workloads exist.
func ParseChoice(text string) (Choice, error) {
	words := strings.Split(text, "/")
	c := Choice{kind(words[len(words)-1]), words[:len(words)-1]}
	if !slices.Contains([]kind{measuredSpeed, modelledSpeed, modelledMisses}, c.kind) || slices.Contains(c.within, "") {
		return Choice{}, errors.New("choose measured, modelled or misses; a family or workload may go first, as in mutex/contended/misses")
	}
	return c, nil
}

// Among gives the plots that fit the choice, those with the most curves first.
func (c Choice) Among(results []Result) ([]Plot, error) {
	var fitting []Plot
	var names []string
	for _, p := range slices.Concat(plots(results)...) {
		if p.kind != c.kind {
			continue
		}
		names = append(names, p.Name())
		if slices.Contains([]string{"", p.family, p.workload, p.family + "/" + p.workload}, strings.Join(c.within, "/")) {
			fitting = append(fitting, p)
		}
	}
	if fitting == nil {
		return nil, fmt.Errorf("these exercises have no such plot; choose from %s", strings.Join(names, ", "))
	}
	slices.SortStableFunc(fitting, func(a, b Plot) int { return len(b.curves) - len(a.curves) })
	return fitting, nil
}

// Name is the choice that fits this plot alone.
func (p Plot) Name() string { return p.family + "/" + p.workload + "/" + string(p.kind) }

// FileName is where a plot of that name goes, unless the user says otherwise.
func FileName(name string) string { return strings.ReplaceAll(name, "/", "-") + ".svg" }
