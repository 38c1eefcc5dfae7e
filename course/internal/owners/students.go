package owners

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
)

func studentTraits(students []roster.Student) map[string]gradebook.Traits {
	traits := map[string]gradebook.Traits{}
	for _, s := range students {
		traits[s.ID] = gradebook.Traits{
			Name: s.Name, Email: strings.ToLower(s.Email), Login: strings.ToLower(s.Login), GitHub: strings.ToLower(s.GitHub),
			Canvas: s.CanvasID, Repo: roster.Redact(s.Repo),
		}
	}
	return traits
}

// person is a student, now or as remembered.
type person struct {
	id string
	gradebook.Traits
}

func (p person) String() string {
	if p.Name == "" {
		return p.id
	}
	return p.id + " (" + p.Name + ")"
}

func (p person) words() []string {
	return slices.Sorted(slices.Values(strings.FieldsFunc(strings.ToLower(p.Name), func(r rune) bool { return unicode.IsSpace(r) || r == ',' })))
}

// called is what tells whether an id still stands for the same person.
func (p person) called() string { return cmp.Or(strings.Join(p.words(), " "), p.Email) }

// unlike reports whether both have names, and these share no word.
func (p person) unlike(q person) bool {
	theirs := q.words()
	return p.Name != "" && q.Name != "" && !slices.ContainsFunc(p.words(), func(word string) bool { return slices.Contains(theirs, word) })
}

// contradicts reports whether the two have different accounts. One that served as an id does not count.
func (p person) contradicts(q person) bool {
	differ := func(a, b string) bool { return a != "" && b != "" && a != b && !strings.EqualFold(a, p.id) }
	return differ(p.Email, q.Email) || differ(p.Login, q.Login) || differ(p.Canvas, q.Canvas) || differ(p.GitHub, q.GitHub)
}

// clue is something by which a student may be found again.
type clue struct{ kind, text string }

// clues lists p's, the surest first. Any account may have served as an id.
func (p person) clues() []clue {
	return slices.DeleteFunc([]clue{
		{"account", p.Email}, {"account", p.Login}, {"account", p.GitHub}, {"canvas", p.Canvas}, {"account", strings.ToLower(p.id)},
		{"id", loose(p.id)}, {"repo", p.Repo}, {"name", p.called()},
	}, func(c clue) bool { return c.text == "" })
}

// proves reports whether a clue that p and q share makes them one.
func (c clue) proves(p, q person) bool {
	switch c.kind {
	case "name":
		return !p.contradicts(q)
	case "id", "repo":
		return !p.unlike(q)
	}
	return !p.unlike(q) || !strings.EqualFold(p.id, q.id)
}

// finder looks for a student among those of the roster whose ids are new to them.
type finder struct {
	fresh  map[clue][]person
	usedBy map[clue]int // on the whole roster
}

func (f finder) find(was person, clues []clue) (person, bool) {
	for _, c := range clues {
		if f.usedBy[c] > 1 && c.kind != "name" && c.kind != "id" { // a placeholder
			continue
		}
		if i := slices.IndexFunc(f.fresh[c], func(p person) bool { return p.id != was.id && c.proves(was, p) }); i >= 0 {
			return f.fresh[c][i], true
		}
	}
	return person{}, false
}

func studentChanges(known map[string]gradebook.Owner, listed map[string]gradebook.Traits) (changes []Change) {
	f := finder{map[clue][]person{}, map[clue]int{}}
	altered, anybodyStays := map[string]bool{}, false
	var newcomer person
	for _, id := range slices.Sorted(maps.Keys(listed)) {
		o, isKnown := known[id]
		was, now := person{id, o.Traits}, person{id, listed[id]}
		altered[id] = was.called() != "" && now.called() != "" && was.called() != now.called()
		anybodyStays, newcomer = anybodyStays || isKnown, now
		clues := now.clues()
		for i, c := range clues {
			if slices.Index(clues, c) < i {
				continue
			}
			if f.usedBy[c]++; !isKnown || altered[id] {
				f.fresh[c] = append(f.fresh[c], now)
			}
		}
	}
	for _, id := range withRecords(known) {
		was := person{id, known[id].Traits}
		traits, isListed := listed[id]
		clues, now := was.clues(), person{id, traits}
		if isListed && !altered[id] {
			continue
		} else if isListed { // an account may have been corrected, so only the name tells
			clues = []clue{{"name", was.called()}}
		}
		switch heir, found := f.find(was, clues); {
		case found:
			changes = append(changes, Change{gradebook.OfStudent, id, heir.id, fmt.Sprintf("%s seems to be %s now", was, heir.id)})
		case isListed && was.unlike(now) && was.contradicts(now):
			changes = append(changes, Change{gradebook.OfStudent, id, "", fmt.Sprintf("the id of %s is now that of %s; move the records to an unused id", was, now.Name)})
		case !anybodyStays && len(listed) > 0 && !was.unlike(newcomer) && !was.contradicts(newcomer):
			changes = append(changes, Change{gradebook.OfStudent, id, "", fmt.Sprintf("%s is gone from the roster, like every other id", was)})
		}
	}
	return changes
}
