package assignments

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"lockstep/internal/english"
	"lockstep/internal/exercise"
)

// An exercise's section of its handout starts with a heading "## `<id>`…", and has its terms
// between these two lines.
const (
	termsBegin = "<!-- terms -->\n"
	termsEnd   = "<!-- end of terms -->\n"
)

var termsBlock = regexp.MustCompile(`(?s)` + termsBegin + `.*?` + termsEnd)

// Terms is the part of a handout that repeats an exercise's values, in Markdown.
func Terms(e exercise.Exercise) string {
	points := func(value float64) string { return english.Number(exercise.Round(value)) }
	if e.WantsSchedule {
		return fmt.Sprintf("**Points:** %s for a right answer, and none for any other.\n", points(e.MaxPoints()))
	}
	var allowed []string
	for _, primitive := range e.Allows {
		allowed = append(allowed, string(primitive))
	}
	for _, name := range e.Imports {
		allowed = append(allowed, "the package `"+name+"`")
	}
	var text strings.Builder
	fmt.Fprintf(&text, "**Allowed:** %s.\n\n", strings.Join(allowed, "; "))
	if e.ByTests() {
		fmt.Fprintf(&text, "**Points:** %s in all. The course's copy of the tests counts, not yours.\n\n| Test | Points | Hidden |\n|---|---|---|\n", points(e.MaxPoints()))
		for _, p := range e.Promises {
			fmt.Fprintf(&text, "| `%s` | %s | %s |\n", p.Name(), points(p.Points), yesOrNo[p.Hidden])
		}
		return text.String()
	}
	fmt.Fprintf(&text, "**Points:** %s in all; %s for `sequential`, %s for `schedules` and `stress` together.\n",
		points(e.MaxPoints()), points(e.SequentialPoints()), points(e.SafetyPoints()))
	if len(e.Limits) > 0 {
		fmt.Fprintf(&text, "\n**The checks go up to:** %s.\n", e.Limits)
	}
	if len(e.Promises) > 0 {
		text.WriteString("\n| Promise | Bound | Points | Defining |\n|---|---|---|---|\n")
	}
	for _, p := range e.Promises {
		fmt.Fprintf(&text, "| %s | %s | %s | %s |\n", p.Name(), bound(p), points(p.Points), yesOrNo[p.Defining])
	}
	return text.String()
}

var yesOrNo = map[bool]string{true: "yes", false: "no"}

// bound writes a promise's bound exactly, with its unit.
func bound(p exercise.Promise) string {
	switch {
	case p.Unit == "":
		return "none"
	case p.Check == exercise.Bench:
		return floors(p)
	case p.Bound == 0:
		return "0 " + p.Unit
	case p.Bound == 1: // units are plural
		return p.Unit + ": at most 1"
	}
	return "at most " + exactly(p.Bound) + " " + p.Unit
}

func floors(p exercise.Promise) string {
	parts := []string{fmt.Sprintf("one thread: at least %s %s", exactly(p.Bound), p.Unit)}
	for _, cores := range slices.Sorted(maps.Keys(p.Modelled)) {
		parts = append(parts, fmt.Sprintf("%s: %s calls a millisecond", english.Count(cores, "modelled core"), english.Number(p.Modelled[cores])))
	}
	if share := p.Reference.Contended; share > 0 {
		parts = append(parts, fmt.Sprintf("%d threads, if your course has a reference: %s times its speed", exercise.ContendingThreads, english.Number(share)))
	}
	return strings.Join(parts, "; ")
}

func exactly(value float64) string {
	if value == 1 {
		return "1.0" // before "times"
	}
	_, fraction, _ := strings.Cut(strconv.FormatFloat(value, 'f', -1, 64), ".")
	return strings.TrimSuffix(english.Number(math.Trunc(value))+"."+fraction, ".")
}

// Restate gives a handout with other terms for one of its exercises. If the handout has no place
// for them, they go to the end of the exercise's section, or into a new one.
func Restate(handout string, e exercise.Exercise, terms string) string {
	handout = "\n" + strings.TrimRight(handout, "\n") + "\n"
	block := termsBegin + terms + termsEnd
	section, found := sectionOf(handout, e)
	switch {
	case !found:
		handout += section + ": " + e.Title + "\n\n" + block
	case termsBlock.MatchString(section):
		handout = strings.Replace(handout, section, termsBlock.ReplaceAllLiteralString(section, block), 1)
	default:
		handout = strings.Replace(handout, section, strings.TrimRight(section, "\n")+"\n\n"+block, 1)
	}
	return strings.TrimLeft(handout, "\n")
}

// Section gives the part of a handout that is about one exercise, with its heading.
func Section(handout string, e exercise.Exercise) (section string, found bool) {
	return sectionOf("\n"+handout, e)
}

func sectionOf(handout string, e exercise.Exercise) (section string, found bool) {
	heading := "\n## `" + e.ID + "`"
	_, section, found = strings.Cut(handout, heading)
	section, _, _ = strings.Cut(section, "\n## ")
	return heading + section, found
}
