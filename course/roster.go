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
	var course *config.Course
	if len(files) == 0 {
		var err error
		if course, err = config.Load(opts.Course); err != nil {
			return err
		}
		files, opts.GitHubNames, opts.Encoding = []string{course.Roster}, cmp.Or(opts.GitHubNames, course.GitHubNames), cmp.Or(opts.Encoding, course.Encoding)
	}
	class, err := roster.Read(files[0], opts.GitHubNames, opts.Encoding)
	if err != nil {
		return err
	}
	if err := class.CheckSharers(func(_, _ string) bool { return false }); err != nil {
		return err
	}
	teams, sections := class.Has.Team, false
	if course != nil {
		if err := class.Check(course.HasTeams()); err != nil {
			return err
		}
		teams = teams || course.HasTeams()
		sections = slices.ContainsFunc(course.Assignments, func(a config.Assignment) bool { return len(a.Sections) > 0 })
	}
	if opts.JSON {
		err = printRosterJSON(stdout, class, teams, sections)
	} else {
		err = printRoster(stdout, class, teams, sections)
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
	c.mentionGroups(stderr)
}

func (c *class) mentionGroups(stderr io.Writer) {
	for _, note := range c.groupNotes {
		fmt.Fprintln(stderr, "Note:", note)
	}
}

func printRoster(out io.Writer, class *roster.Roster, teams, sections bool) error {
	table := tty.NewTable(out)
	row := func(team, section string, cells ...string) {
		if teams {
			cells = append(cells, cmp.Or(team, "-"))
		}
		if sections {
			cells = append(cells, cmp.Or(section, "-"))
		}
		table.Row(cells...)
	}
	row("TEAM", "SECTION", "ID", "NAME", "EMAIL", "GITHUB", "REPO")
	for _, s := range class.Students {
		row(s.Team, s.Section, s.ID, cmp.Or(s.Name, "-"), cmp.Or(s.Email, "-"), cmp.Or(s.GitHub, "-"), cmp.Or(roster.Redact(s.Repo), "-"))
	}
	if err := table.Flush(); err != nil {
		return err
	}
	_, err := fmt.Fprintf(out, "\nStudents: %d. Their ids are from the column %q.\n", len(class.Students), class.IDHeading)
	return err
}

func printRosterJSON(out io.Writer, class *roster.Roster, teams, sections bool) error {
	type student struct {
		ID      string  `json:"id"`
		Name    *string `json:"name"`
		Email   *string `json:"email"`
		GitHub  *string `json:"github"`
		Repo    *string `json:"repo,omitempty"`
		Team    *string `json:"team,omitempty"`
		Section *string `json:"section,omitempty"`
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
			column(teams, s.Team), column(sections, s.Section),
		})
	}
	return render.WriteJSON(out, students)
}
