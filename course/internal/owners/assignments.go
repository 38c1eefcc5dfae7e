package owners

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
)

func assignmentTraits(c *config.Course) map[string]gradebook.Traits {
	traits := map[string]gradebook.Traits{}
	for _, a := range c.Assignments {
		var ids []string
		for _, e := range a.Exercises {
			ids = append(ids, e.ID)
		}
		traits[a.ID] = gradebook.Traits{Exercises: ids}
	}
	return traits
}

// assignmentChanges knows an assignment by its exercises, each of which is in only one.
func assignmentChanges(known map[string]gradebook.Owner, listed map[string]gradebook.Traits, l *gradebook.Ledger) (changes []Change) {
	for _, id := range withRecords(known) {
		o := known[id]
		now, isListed := listed[id]
		if strings.Contains(id, "/") || isListed && (len(o.Exercises) == 0 || shared(o.Exercises, now.Exercises) > 0) {
			continue // an override's target may be an exercise
		}
		fetched, decided := traces(l, id)
		if len(o.Exercises) == 0 {
			o.Exercises = fetched
		}
		switch heir := heirOf(id, o.Exercises, known, listed); {
		case heir == "":
		case isListed || !known[heir].Records || o.Seen && shared(known[heir].Exercises, listed[heir].Exercises) == 0:
			changes = append(changes, Change{gradebook.OfAssignment, id, heir, fmt.Sprintf("the assignment %s seems to be %s now", id, heir)})
		case o.Seen && decided:
			changes = append(changes, Change{gradebook.OfAssignment, id, "", fmt.Sprintf("%s has become a part of %s, where its decisions must be made again", id, heir)})
		}
	}
	return changes
}

// traces gives the exercises that were looked for under an id, and whether staff have decided anything there.
func traces(l *gradebook.Ledger, id string) (fetched []string, decided bool) {
	for _, student := range l.Students() {
		r := l.Record(student)
		if f := r.Fetches[id]; f != nil && len(f.Exercises) > len(fetched) {
			fetched = f.Exercises
		}
		decided = decided || r.Override(id) != nil || r.Extension(id) != nil || r.Finals[id] != nil
	}
	return fetched, decided
}

// heirOf finds the assignment that has most of some exercises. If they are not known, any new one may be it.
func heirOf(id string, exercises []string, known map[string]gradebook.Owner, listed map[string]gradebook.Traits) (heir string) {
	most := 0
	for _, other := range slices.Sorted(maps.Keys(listed)) {
		likeness := shared(exercises, listed[other].Exercises)
		if _, isKnown := known[other]; !isKnown {
			named := slices.ContainsFunc(listed[other].Exercises, func(e string) bool { return strings.HasPrefix(e, id+"/") })
			if loose(other) == loose(id) || len(exercises) == 0 && named {
				return other
			} else if len(exercises) == 0 {
				likeness = 1
			}
		}
		if likeness > most {
			heir, most = other, likeness
		}
	}
	return heir
}

func shared(these, those []string) (count int) {
	for _, id := range these {
		if slices.Contains(those, id) {
			count++
		}
	}
	return count
}
