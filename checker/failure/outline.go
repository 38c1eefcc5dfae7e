package failure

import (
	"cmp"
	"regexp"
	"slices"
)

// The weights of an event. A trace that must be shortened loses its lightest rows first.
const (
	Filler   = iota
	Setting  // it helps to follow the run
	Evidence // it bears on the failure
	Cause    // the failure makes no sense without it
)

// Rank orders the events of a trace by how much they matter.
func (e Event) Rank() int {
	if e.Blamed {
		return e.Weight + Cause
	}
	return e.Weight
}

// Outline picks the rows to show, given their ranks. Those rows, and a line for each gap between
// them, take at most so many lines. In a much longer trace, filler is only worth two thirds of that room.
func Outline(ranks []int, lines int) (shown []bool) {
	n := len(ranks)
	if n <= lines {
		return slices.Repeat([]bool{true}, n)
	}
	// Among equals, a long run is about its end, and half as much about its start.
	depth := func(i int) int { return min(2*i+1, n-1-i) }
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(ranks[j]-ranks[i], depth(i)-depth(j), j-i) })

	shown = make([]bool, n)
	hidden := func(i int) bool { return i >= 0 && i < n && !shown[i] }
	used := 1
	for _, i := range order {
		cost, room := 0, lines // a row that is a gap of its own costs nothing
		for _, neighbour := range []int{i - 1, i + 1} {
			if hidden(neighbour) {
				cost++
			}
		}
		if ranks[i] == Filler && n > 2*lines {
			room = 2 * lines / 3
		}
		if cost == 0 || used+cost <= room {
			shown[i], used = true, used+cost
		}
	}
	return shown
}

// objectName is one such as node#12.
var objectName = regexp.MustCompile(`[\pL\pN_]+(#\d+)?`)

// LegendOf picks the entries of a legend whose names some event mentions.
func LegendOf(events []Event, legend []string) []string {
	mentioned := map[string]bool{}
	for _, e := range events {
		for _, name := range objectName.FindAllString(e.Text, -1) {
			mentioned[name] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(legend), func(entry string) bool { return !mentioned[objectName.FindString(entry)] })
}
