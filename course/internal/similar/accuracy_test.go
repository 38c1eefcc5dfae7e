package similar

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/assignments"
)

const referenceDir = "../../../reference/"

var corpusExercises = []string{"locks/clh", "queues/lockfree", "hashing/striped"}

// rate counts errors among cases.
type rate struct {
	cases  int
	errors []string
}

func (r *rate) add(wrong bool, name string) {
	if r.cases++; wrong {
		r.errors = append(r.errors, name)
	}
}

func (r *rate) report(t *testing.T, what string, most int) {
	t.Helper()
	t.Logf("%s: %d of %d %v", what, len(r.errors), r.cases, r.errors)
	assert.LessOrEqual(t, len(r.errors), most, what)
	assert.Positive(t, r.cases, what)
}

// addHonest counts the pairs of a class in which nobody has copied, if they have a member that is wanted.
func (r *rate) addHonest(id string, given *starter, class map[string]string, wanted []string) {
	found, names := pairsAmong(given, class), slices.Sorted(maps.Keys(class))
	for i, a := range names {
		for _, b := range names[i+1:] {
			if slices.Contains(wanted, a) || slices.Contains(wanted, b) {
				r.add(found[a+"+"+b] > 0, id+" "+a+"+"+b)
			}
		}
	}
}

func (r *rate) addCopy(id string, given *starter, class map[string]string, source, text string) {
	class = maps.Clone(class)
	class["~copy"] = text
	r.add(pairsAmong(given, class)[source+"+~copy"] == 0, id+" "+source)
}

func referencesOf(t *testing.T, id string) map[string]string {
	class := map[string]string{}
	for _, dir := range []string{".", "second/variants", "second/functions", "second/fastpath", "second/sleepy"} {
		if text := solutionIn(t, referenceDir+dir, id); text != "" {
			class[dir] = text
		}
	}
	return class
}

// classOf gives every other solution of a corpus, and a class of those or of all.
func classOf(t *testing.T, id string, texts map[string]string, first int, whole bool) (class map[string]string, half []string) {
	class = map[string]string{}
	for n := first; n <= 12; n += 2 {
		half = append(half, strconv.Itoa(n))
	}
	for name, text := range texts {
		if slices.Contains(half, name) || whole && !strings.HasSuffix(name, "copy") {
			class[name] = text
		}
	}
	if whole {
		maps.Copy(class, referencesOf(t, id))
	}
	return class, half
}

// TestErrorRates gives the figures of docs/similar.md. The thresholds were fixed on the solutions
// with odd numbers, so never tune them on the even ones.
func TestErrorRates(t *testing.T) {
	for name, tc := range map[string]struct {
		first                             int
		whole                             bool
		honest, byRule, broken, rewritten int // errors
	}{
		"odd, in classes of six":  {first: 1, honest: 1, byRule: 1, broken: 2},
		"even, in classes of six": {first: 2, honest: 1},
		"even, among all":         {first: 2, whole: true, honest: 3, broken: 1, rewritten: 1},
	} {
		t.Run(name, func(t *testing.T) {
			var honest, byRule, broken, rewritten rate
			random := rand.New(rand.NewPCG(1, 2))
			for _, id := range corpusExercises {
				given, texts := starterFor(t, id), corpus(t, id)
				class, half := classOf(t, id, texts, tc.first, tc.whole)
				honest.addHonest(id, given, class, half)
				for _, name := range half {
					byRule.addCopy(id, given, class, name, disguise(t, given, class[name], random))
					broken.addCopy(id, given, class, name, damage(disguise(t, given, class[name], random), random))
					if text := texts[name+" copy"]; text != "" {
						rewritten.addCopy(id, given, class, name, disguise(t, given, text, random))
					}
				}
			}
			honest.report(t, "independent pairs listed", tc.honest)
			byRule.report(t, "copies by rule missed", tc.byRule)
			broken.report(t, "copies by rule, less a bracket, missed", tc.broken)
			rewritten.report(t, "rewritten copies missed", tc.rewritten)
		})
	}
}

// TestErrorRatesOnTheCatalogue takes the exercises at even places, counting from 0, which had no part in the thresholds.
func TestErrorRatesOnTheCatalogue(t *testing.T) {
	var honest, byRule, altered, short rate
	random := rand.New(rand.NewPCG(1, 2))
	for i, e := range assignments.All() {
		given, class := starterFor(t, e.ID), referencesOf(t, e.ID)
		for _, name := range slices.Sorted(maps.Keys(class)) {
			disguised := disguise(t, given, class[name], random)
			prints, _ := given.read(map[string][]byte{"a.go": []byte(class[name])})
			again, _ := given.read(map[string][]byte{"b.go": []byte(disguised)})
			altered.add(!slices.Equal(prints, again), e.ID+" "+name)
			if name == "." {
				short.add(len(prints) < leastLength, e.ID)
			}
			if i%2 == 0 && len(prints) >= leastLength {
				byRule.addCopy(e.ID, given, class, name, disguised)
			}
		}
		if i%2 == 0 {
			honest.addHonest(e.ID, given, class, slices.Collect(maps.Keys(class)))
		}
	}
	honest.report(t, "independent pairs listed", 2)
	byRule.report(t, "copies by rule missed", 0)
	altered.report(t, "solutions whose prints a disguise by rule changed", 0)
	t.Logf("references too short to tell: %d of %d %v", len(short.errors), short.cases, short.errors)
}

// TestErrorRatesAmongFollowers has every student follow one solution closely, which is the worst case.
func TestErrorRatesAmongFollowers(t *testing.T) {
	given := starterFor(t, "hashing/striped")
	for _, tc := range []struct{ size, honest int }{{6, 3}, {12, 2}, {30, 1}, {100, 0}} {
		var honest, byRule rate
		random, class := rand.New(rand.NewPCG(1, uint64(tc.size))), map[string]string{}
		for i := range tc.size {
			class[strconv.Itoa(i)] = follower(random)
		}
		honest.addHonest("", given, class, slices.Collect(maps.Keys(class)))
		for i := range 6 {
			byRule.addCopy("", given, class, strconv.Itoa(i), disguise(t, given, class[strconv.Itoa(i)], random))
		}
		honest.report(t, "independent pairs listed among "+strconv.Itoa(tc.size), tc.honest)
		byRule.report(t, "copies by rule missed", 0)
	}
}
