package intake

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"lockstep/course/internal/roster"
	"lockstep/grader/work"
	"lockstep/internal/spelling"
)

// How the two systems name downloads. Moodle's number is not the student's id.
var (
	// doejane_LATE_4711_98765_work.zip, doejane_4711_text.html
	canvasName = regexp.MustCompile(`(?s)^([^_]*)_((?i:late)_)?(\d+)_(?:\d+_(.*)|((?:text|link)\.html))$`)
	// Jane Doe_2231_assignsubmission_file_, and without folders, the file's name after that
	moodleName = regexp.MustCompile(`(?s)^(.+)_\d+_assignsubmission_[a-z]*_?(.*)$`)
)

// uploadedAs gives the name that an entry had before Canvas or Moodle renamed it, if one of them did.
func uploadedAs(entry string) (name string, renamed bool) {
	if m := canvasName.FindStringSubmatch(entry); m != nil {
		return m[4] + m[5], true
	}
	if m := moodleName.FindStringSubmatch(entry); m != nil {
		return m[2], true
	}
	return "", false
}

func isLate(entry string) bool {
	m := canvasName.FindStringSubmatch(entry)
	return m != nil && m[2] != ""
}

// names holds the ids of the students who go by each name.
type names struct{ ids, logins, canvasIDs, people map[string][]string }

func indexNames(class []roster.Student) names {
	n := names{map[string][]string{}, map[string][]string{}, map[string][]string{}, map[string][]string{}}
	for _, s := range class {
		add := func(index map[string][]string, keys ...string) {
			for _, key := range keys {
				if key = strings.ToLower(key); key != "" && !slices.Contains(index[key], s.ID) {
					index[key] = append(index[key], s.ID)
				}
			}
		}
		add(n.ids, s.ID)
		add(n.logins, s.GitHub, s.Email, s.Login)
		add(n.canvasIDs, s.CanvasID)
		add(n.people, spellings(s.Name)...)
	}
	return n
}

// spellings gives a name squashed, with the family name at either end, and also without the letters
// that a system which keeps only ASCII would drop.
func spellings(name string) (all []string) {
	words := strings.Fields(name)
	for i := range words {
		turned := strings.Join(slices.Concat(words[i:], words[:i]), "")
		all = append(all, squash(turned), ascii(squash(turned)), squash(ascii(norm.NFC.String(turned))))
	}
	return slices.DeleteFunc(all, func(s string) bool { return s == "" })
}

// squash keeps only letters and digits, in lower case and without accents.
func squash(s string) string {
	return keep(norm.NFD.String(strings.ToLower(s)), func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
}

func ascii(s string) string { return keep(s, func(r rune) bool { return r <= unicode.MaxASCII }) }

func keep(s string, kept func(rune) bool) string {
	return string(slices.DeleteFunc([]rune(s), func(r rune) bool { return !kept(r) }))
}

// stem is a name without the endings of files that students hand in. Other dots may be an email's or a login's.
func stem(name string) string {
	for work.IsArchive(name) || slices.Contains(endings, strings.ToLower(filepath.Ext(name))) {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	return name
}

var endings = []string{".go", ".txt", ".md", ".pdf", ".html", ".doc", ".docx", ".odt", ".rtf"}

// owners gives the students whose work an entry may be, by the surest rule that finds any.
func (n names) owners(entry string) []string {
	whole := strings.ToLower(entry)
	name := stem(whole)
	guesses := [][]string{n.ids[whole], n.logins[whole], n.ids[name], n.logins[name]}
	if m := canvasName.FindStringSubmatch(whole); m != nil && len(n.canvasIDs) > 0 {
		return slices.Concat(n.ids[name], n.canvasIDs[m[3]]) // a namesake who has left must not match
	} else if m != nil {
		guesses = append(guesses, n.people[squash(m[1])])
	}
	if m := moodleName.FindStringSubmatch(name); m != nil {
		guesses = append(guesses, n.people[squash(m[1])])
	}
	for _, owners := range append(guesses, n.people[squash(name)]) {
		if len(owners) > 0 {
			return owners
		}
	}
	return nil
}

// resembles reports whether an entry that is nobody's might be a student's.
func resembles(entry string, s roster.Student) bool {
	name := squash(stem(entry))
	for _, pattern := range []*regexp.Regexp{canvasName, moodleName} {
		if m := pattern.FindStringSubmatch(entry); m != nil {
			name = squash(m[1])
		}
	}
	id := strings.TrimLeft(squash(s.ID), "0")
	if id != "" && (strings.TrimLeft(name, "0") == id || len(id) >= 4 && strings.Contains(name, id)) {
		return true
	}
	// Ids are left out here: neighbours on a roster differ by one digit.
	known := slices.DeleteFunc(append(spellings(s.Name), squash(s.GitHub)), func(known string) bool { return len(known) < 4 })
	return len(spelling.NearestOf(name, known)) > 0
}
