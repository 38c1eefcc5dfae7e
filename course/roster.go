package course

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"lockstep/course/internal/config"
	"lockstep/course/internal/roster"
	"lockstep/grader/render"
	"lockstep/internal/tty"
)

// RosterOptions are the flags of roster.
type RosterOptions struct {
	Course                string // whose roster is read if no file is named
	GitHubNames, Encoding string
	JSON                  bool
}

// Roster shows how a class list is read.
func Roster(stdout, stderr io.Writer, files []string, opts RosterOptions) error {
	if len(files) > 1 {
		return errors.New("roster reads one file; give a second one, of GitHub names, with --github-names")
	}
	if len(files) == 0 {
		course, err := config.Load(opts.Course)
		if err != nil {
			return err
		}
		files, opts.GitHubNames, opts.Encoding = []string{course.Roster}, cmp.Or(opts.GitHubNames, course.GitHubNames), cmp.Or(opts.Encoding, course.Encoding)
	}
	class, err := roster.Read(files[0], opts.GitHubNames, opts.Encoding)
	if err != nil {
		return err
	}
	if opts.JSON {
		err = printRosterJSON(stdout, class)
	} else {
		err = printRoster(stdout, class)
	}
	for _, note := range slices.Concat(class.Notes, class.Unmatched) {
		fmt.Fprintln(stderr, note)
	}
	return err
}

// mentionRosterNotes keeps a row from being left out in silence by a command that has other things to show.
func (c *class) mentionRosterNotes(stderr io.Writer) {
	if c.rosterNotes > 0 {
		fmt.Fprintf(stderr, "Notes on the roster, such as rows left out: %d. `lockstep roster` lists them.\n", c.rosterNotes)
	}
}

func printRoster(out io.Writer, class *roster.Roster) error {
	table := tty.NewTable(out)
	table.Row("ID", "NAME", "EMAIL", "GITHUB", "REPO")
	for _, s := range class.Students {
		table.Row(s.ID, cmp.Or(s.Name, "-"), cmp.Or(s.Email, "-"), cmp.Or(s.GitHub, "-"), cmp.Or(roster.Redact(s.Repo), "-"))
	}
	if err := table.Flush(); err != nil {
		return err
	}
	_, err := fmt.Fprintf(out, "\nStudents: %d. Their ids are from the column %q.\n", len(class.Students), class.IDHeading)
	return err
}

func printRosterJSON(out io.Writer, class *roster.Roster) error {
	type student struct {
		ID     string  `json:"id"`
		Name   *string `json:"name"`
		Email  *string `json:"email"`
		GitHub *string `json:"github"`
		Repo   *string `json:"repo,omitempty"`
	}
	column := func(has bool, value string) *string {
		if !has {
			return nil
		}
		return &value
	}
	var students []student
	for _, s := range class.Students {
		students = append(students, student{
			s.ID, column(class.Has.Name, s.Name), column(class.Has.Email, s.Email),
			column(class.Has.GitHub, s.GitHub), column(class.Has.Repo, roster.Redact(s.Repo)),
		})
	}
	return render.WriteJSON(out, students)
}
