package course

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"lockstep/course/internal/config"
	"lockstep/course/internal/roster"
	"lockstep/internal/cli"
	"lockstep/internal/tty"
)

func newRosterCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "roster [FILE]",
		Short: "Show how a class list is read",
		Long: `Roster reads an export of Canvas, Moodle or GitHub Classroom, or any CSV or .xlsx with a header,
and prints its students. Without a file, it reads the course's own. Every row that it leaves out,
and every GitHub name that it cannot match, is listed on standard error.`,
		Example: `  lockstep roster
  lockstep roster participants.xlsx --json
  lockstep roster canvas.csv --github-names form.csv
  lockstep roster liste.csv --encoding windows-1254`,
	}
	dir := cmd.Flags().String("course", ".", "without a file, read the roster of the course in `DIR`")
	names := cmd.Flags().String("github-names", "", "add the GitHub names in `FILE`")
	encoding := cmd.Flags().String("encoding", "", "read text in the code page `NAME`, such as windows-1252 (default: UTF-8, or as the course file says)")
	asJSON := cmd.Flags().Bool("json", false, "print JSON, with null for a column that the file lacks")
	cobra.CheckErr(cmd.MarkFlagDirname("course"))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) > 1 {
			return errors.New("roster reads one file; give a second one, of GitHub names, with --github-names")
		}
		if len(args) == 0 {
			course, err := config.Load(*dir)
			if err != nil {
				return err
			}
			args, *names, *encoding = []string{course.Roster}, cmp.Or(*names, course.GitHubNames), cmp.Or(*encoding, course.Encoding)
		}
		class, err := roster.Read(args[0], *names, *encoding)
		if err != nil {
			return err
		}
		if *asJSON {
			err = printRosterJSON(cmd.OutOrStdout(), class)
		} else {
			err = printRoster(cmd.OutOrStdout(), class)
		}
		for _, note := range slices.Concat(class.Notes, class.Unmatched) {
			fmt.Fprintln(cmd.ErrOrStderr(), note)
		}
		return err
	}
	return cmd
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
	return cli.WriteJSON(out, students)
}
