package roster

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
)

// Roster is a class, with what a person should know about how it was read.
type Roster struct {
	Students  []Student
	Has       Columns
	IDHeading string             // of the column that gave the ids
	Notes     []string           // rows that are no students, and guesses
	Canvas    []CanvasAssignment // if the file is a Canvas export
	Unmatched []string           // rows of the second file that fit nobody, and students whom it gives no name

	file     string
	teamErrs []error
}

// Columns says which of a student's fields the files have at all. The teams are from a
// column called team, or else from one called group, which may mean something else.
type Columns struct{ Name, Email, GitHub, Repo, Team, Group bool }

// Read reads a roster, and adds the GitHub names, repositories and teams of a second file, if one is named.
// Text without a byte-order mark is in the named encoding, or with "", in UTF-8. The error has a
// line for each wrong row.
func Read(file, githubNames, encoding string) (*Roster, error) {
	data, err := readFile(file)
	if err != nil {
		return nil, err
	}
	r, err := parse(file, data, encoding)
	if err != nil || githubNames == "" {
		return r, err
	}
	if data, err = readFile(githubNames); err != nil {
		return nil, err
	}
	if err := r.join(githubNames, data, encoding); err != nil {
		return nil, err
	}
	return r, nil
}

func readFile(file string) ([]byte, error) {
	data, err := os.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: no such file; save the list of students there, as CSV or .xlsx, or correct the name", file)
	}
	return data, err
}

func readLayout(data []byte, encoding string) (*layout, error) {
	t, err := readTable(data, encoding)
	if err != nil {
		return nil, err
	}
	return lay(t)
}

func parse(file string, data []byte, encoding string) (*Roster, error) {
	l, err := readLayout(data, encoding)
	if err != nil {
		return nil, inFile(file, err)
	}
	key, found := l.key()
	if !found && len(l.below) > 0 {
		return nil, inFile(file, atRow(l.head.number, fmt.Errorf(`no column tells the students apart: %s; call one "id", "email" or "github"`, l.head.excerpt())))
	}
	entries, notes, errs := l.entries()
	r := &Roster{file: file, IDHeading: l.heading(key), Canvas: l.canvasAssignments(), Notes: prefix(file, notes), Has: Columns{
		Name:  l.has(nameField) || l.has(givenField) || l.has(familyField),
		Email: l.has(emailField), GitHub: l.has(githubField), Repo: l.has(repoField),
	}}
	r.noteTeams(file, l)
	seen, spaced := claims{}, 0
	for _, e := range entries {
		if strings.Contains(e.ID, " ") {
			spaced++
		}
	}
	for _, e := range entries {
		var err error
		switch {
		case e.ID == "":
			err = fmt.Errorf("%q has nothing in the column %q, which holds the ids; fill it in, or remove the row", e.label(), r.IDHeading)
		case strings.Contains(e.ID, " ") && e.label() == e.ID && 2*spaced < len(entries) && len(l.columns) > 1 && !l.has(githubIDField):
			err = fmt.Errorf("%q is unlike the other ids, and alone in its row; remove the row, or give the student a name", e.ID)
		default:
			err = seen.add(e.Student, fmt.Sprintf("row %d", e.row), l.team >= 0)
		}
		if err != nil {
			errs = append(errs, atRow(e.row, err))
		}
		r.Students = append(r.Students, e.Student)
	}
	if len(errs) == 0 && len(entries) == 0 {
		errs = append(errs, fmt.Errorf("there is no student below the header in row %d; add a row for each", l.head.number))
	}
	if len(errs) > 0 {
		return nil, inFile(file, errs...)
	}
	r.spellTeamsAlike()
	return r, nil
}

func (s Student) label() string {
	return cmp.Or(s.Name, s.Email, s.GitHub, s.ID, s.Login, Redact(s.Repo))
}

// claims says who first had each thing that two students cannot share.
type claims map[[2]string]string

// add leaves the repositories of a roster with teams to [Roster.CheckSharers].
func (c claims) add(s Student, owner string, teams bool) error {
	if teams {
		s.Repo = ""
	}
	for _, claim := range []struct{ what, key, shown string }{
		{"id", strings.ToLower(s.ID), s.ID},
		{"Canvas id", s.CanvasID, s.CanvasID},
		{"GitHub name", strings.ToLower(s.GitHub), s.GitHub},
		{"repository", repoKey(s.Repo), Redact(s.Repo)},
	} {
		if claim.key == "" {
			continue
		}
		key := [2]string{claim.what, claim.key}
		if first, taken := c[key]; taken && first != owner {
			return fmt.Errorf("duplicate %s %q, which %s has too; correct or remove one of them", claim.what, claim.shown, first)
		}
		c[key] = owner
	}
	return nil
}

// mostErrors keeps a file that is wrong throughout from filling the screen.
const mostErrors = 20

func inFile(file string, errs ...error) error {
	if more := len(errs) - mostErrors; more > 1 {
		errs = append(errs[:mostErrors], fmt.Errorf("and %d more rows", more))
	}
	for i, err := range errs {
		errs[i] = fmt.Errorf("%s: %w", file, err)
	}
	return errors.Join(errs...)
}

func prefix(file string, notes []string) []string {
	for i, note := range notes {
		notes[i] = file + ": " + note
	}
	return notes
}
