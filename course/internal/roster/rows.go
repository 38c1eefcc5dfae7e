package roster

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// entry is a student with the row that they came from.
type entry struct {
	Student
	row int
}

// entries reads every row below the header. An id may still be empty or repeated.
func (l *layout) entries() (entries []entry, notes []string, errs []error) {
	notes = l.notes
	key, _ := l.key()
	for _, r := range l.below {
		if l.canvas && len(entries) == 0 && l.get(r, plainIDField) == "" && (isPointsRow(r) || l.name(r) == "") {
			continue
		}
		if why := l.notStudent(r); why != "" {
			notes = append(notes, fmt.Sprintf("row %d is left out, as %s: %s", r.number, why, r.excerpt()))
		} else if s, err := l.student(r, key); err != nil {
			errs = append(errs, atRow(r.number, err))
		} else {
			entries = append(entries, entry{s, r.number})
		}
	}
	for _, r := range l.above {
		if s, err := l.student(r, key); err == nil && len(entries) > 0 && shape(s) == shape(entries[0].Student) && len(r.texts()) > 1 {
			errs = append(errs, atRow(r.number, fmt.Errorf("this looks like a student, but the header is below it, in row %d; move the header up", l.head.number)))
		} else {
			notes = append(notes, fmt.Sprintf("row %d is left out, as it is above the header: %s", r.number, r.excerpt()))
		}
	}
	return entries, notes, errs
}

// shape is what rows of one list tend to share, and a title does not.
func shape(s Student) [5]bool {
	return [5]bool{isDigits(s.ID), strings.ContainsAny(s.ID, digits), strings.ContainsAny(s.ID, " :"), s.Name == "", s.Email == ""}
}

func (r row) excerpt() string { return fmt.Sprintf("%.60q", strings.Join(r.texts(), ", ")) }

// isPointsRow knows Canvas's row of possible points, which is translated, by its cells too.
func isPointsRow(r row) bool {
	return slices.ContainsFunc(r.texts(), func(text string) bool { return strings.EqualFold(text, "Points Possible") || text == "(read only)" })
}

var (
	footer    = regexp.MustCompile(`(?i)^((grand )?totals?|count|sum|summe|gesamt|anzahl|generated|exported|printed|source|notes?|end of \w+|page \d+|\(?\d+ (students|rows|records)\)?)([ :]|$)`)
	total     = regexp.MustCompile(`(?i)^((grand )?totals?|count|sum|summe|gesamt|anzahl)( students)?:? \d+( students)?$`)
	testLogin = regexp.MustCompile(`^[0-9a-f]{40}$`)
)

// notStudent says why a row is surely no student, if it is none.
func (l *layout) notStudent(r row) (why string) {
	texts := r.texts()
	switch {
	case l.canvas && l.get(r, sisField) == "" && (l.name(r) == "Test Student" || testLogin.MatchString(l.get(r, loginField))):
		return "it is Canvas's test student"
	case strings.HasPrefix(texts[0], "# "):
		return "it is a comment"
	case len(texts) == 1 && footer.MatchString(texts[0]), len(texts) == 2 && total.MatchString(strings.Join(texts, " ")):
		return "it is a footer"
	}
	for f := range l.columns {
		if f != sectionField && l.get(r, f) != "" {
			return ""
		}
	}
	return "it names nobody"
}

func (l *layout) name(r row) string {
	return fullName(l.get(r, nameField), l.get(r, givenField), l.get(r, familyField))
}

func (l *layout) student(r row, key field) (Student, error) {
	if err := l.aligned(r); err != nil {
		return Student{}, err
	}
	s := Student{Name: l.name(r), Login: filled(l.get(r, loginField)), Section: l.get(r, sectionField)}
	if l.team >= 0 {
		s.Team = parseTeam(r.cell(l.team))
	}
	var errs [5]error
	s.Email, errs[0] = parseEmail(l.get(r, emailField))
	s.GitHub, errs[1] = parseLogin(l.get(r, githubField))
	s.Repo, errs[2] = parseRepo(l.get(r, repoField))
	if l.canvas {
		s.CanvasID, errs[3] = parseID(l.get(r, plainIDField))
	}
	switch key {
	case emailField:
		s.ID = s.Email
	case githubField:
		s.ID = s.GitHub
	default:
		s.ID, errs[4] = parseID(l.get(r, key))
	}
	s.IDSource = map[field]IDSource{emailField: FromEmail, githubField: FromGitHub, loginField: FromLogin}[key]
	if l.canvas && key == plainIDField {
		s.IDSource = FromCanvas
	} else if participant.MatchString(s.ID) {
		s.IDSource = FromMoodle
	}
	return s, cmp.Or(errs[:]...)
}

// participant matches Moodle's label in most languages: a word, which no student number has, and a number.
var participant = regexp.MustCompile(`^(Participant|Teilnehmer\D*|\pL[\pL\pM/:*()-]{4,} |\p{Han}+ ?|\p{Hangul}+ ?)\d+$`)

var separators = regexp.MustCompile(`[,;\t|]`)

// aligned checks that the cells of a row are under their own headings.
func (l *layout) aligned(r row) error {
	if l.separator != 0 {
		if len(r.cells) > len(l.head.cells) && len(row{cells: r.cells[len(l.head.cells):]}.texts()) > 0 {
			return fmt.Errorf("it has %d cells, and the header only %d; put quotes around a cell that holds %q, or name the extra column",
				len(r.cells), len(l.head.cells), l.separator)
		}
		for _, column := range l.columns {
			if column < len(r.cells) && strings.Contains(r.cells[column], "\n") && strings.ContainsRune(r.cells[column], l.separator) {
				return errOpenQuote
			}
		}
		if len(r.cells) == 1 && len(l.columns) > 1 && len(separators.FindAllString(r.cells[0], -1)) >= len(l.head.texts())-1 {
			return fmt.Errorf("the whole row is in one cell; separate its cells with %q, as in the header", l.separator)
		}
	}
	if key, _ := meaning(r.cell(0)); key != "" && headerScore(r) > 2*byName {
		return errors.New("this is a second header, unlike the first; give the whole list the same columns")
	}
	return nil
}
