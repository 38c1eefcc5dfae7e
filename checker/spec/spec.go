// Package spec holds the sequential specifications of the common objects: what each does when
// one thread uses it. The values are shared, so copy one before changing it.
package spec

import (
	"strconv"
	"strings"

	"lockstep/checker/history"
)

// describeItems lists a collection between two brackets, leaving out the middle of a long one.
func describeItems(items history.State, opening, closing string) string {
	const shown = 4 // at each end
	if len(items) == 0 {
		return "was empty"
	}
	var texts []string
	for i, item := range items {
		switch {
		case i < shown || i >= len(items)-shown || len(items) == 2*shown+1:
			texts = append(texts, strconv.Itoa(item))
		case i == shown:
			texts = append(texts, "… "+strconv.Itoa(len(items)-2*shown)+" more …")
		}
	}
	return "held " + opening + strings.Join(texts, ", ") + closing
}

func startAtZero(int) history.State { return history.State{0} }
