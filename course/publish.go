package course

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"lockstep/course/internal/githubsync"
	"lockstep/course/internal/handout"
	"lockstep/internal/english"
	"lockstep/internal/tty"
)

type publishOptions struct {
	place
	students           []string
	dryRun, yes, adopt bool
}

func newPublishCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "publish",
		Short: "Give each student a private repository on GitHub, and keep it up to date",
		Long: `Publish makes a private repository for each student, puts the released assignments into it,
and gives the student and the staff access. Run it again after each release or change to the
roster: it does only what is left, and renews invitations that have expired.

It replaces .lockstep/ whole, and no other file that a student has changed. Its commit makes
a student pull before their next push, so within a day of a due date it asks first.

It exits with 2 if something needs you, such as a name that GitHub does not know.`,
		Example: `  lockstep publish --dry-run
  lockstep publish
  lockstep publish --student ada`,
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var opts publishOptions
	opts.addFlags(cmd)
	addStudentFlag(cmd, &opts.students)
	cmd.Flags().BoolVar(&opts.dryRun, "dry-run", false, "show the plan, and change nothing")
	cmd.Flags().BoolVarP(&opts.yes, "yes", "y", false, "commit even within a day of a due date")
	cmd.Flags().BoolVar(&opts.adopt, "adopt", false, "go by name where a repository or an account is unknown to the gradebook, or has been deleted")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		confirm := func(assignment string) bool {
			return opts.yes || ask(cmd, "It is within a day of when "+assignment+" is due, and students would have to pull before they can push.\nUpdate their files now?")
		}
		return publish(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), confirm, opts)
	}
	return cmd
}

// ask takes silence, as in a script, for a no.
func ask(cmd *cobra.Command, question string) bool {
	fmt.Fprint(cmd.ErrOrStderr(), question+" [y/N] ")
	answers := make(chan string, 1)
	go func() {
		line, _ := bufio.NewReader(cmd.InOrStdin()).ReadString('\n')
		answers <- line
	}()
	select {
	case answer := <-answers:
		if !strings.HasSuffix(answer, "\n") {
			fmt.Fprintln(cmd.ErrOrStderr())
		}
		return slices.Contains([]string{"y", "yes"}, strings.ToLower(strings.TrimSpace(answer)))
	case <-cmd.Context().Done():
		return false
	}
}

func publish(ctx context.Context, out, stderr io.Writer, confirm func(assignment string) bool, opts publishOptions) error {
	c, err := opts.open(ctx)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	students, err := c.students(opts.students)
	if err != nil {
		return err
	}
	if err := c.connect(waitingOn(stderr)); err != nil {
		return err
	}
	p := githubsync.Publisher{Room: c.room(), DryRun: opts.dryRun, Adopt: opts.adopt, Confirm: confirm}
	if released := handout.Released(c.Course, time.Now()); len(released) == 0 {
		fmt.Fprintln(out, "No assignment is released yet, so no files are handed out.")
	} else if p.Files, err = vettedRepository(ctx, c.Course, released); err != nil {
		return err
	}
	changed, troubled := 0, 0
	for _, s := range students {
		o, err := p.Publish(ctx, s)
		printOutcome(out, label(s), o)
		if err != nil {
			return err
		}
		changed, troubled = changed+min(1, len(o.Done)), troubled+min(1, len(o.Problems))
	}
	if opts.dryRun {
		fmt.Fprintf(out, "Nothing was done. Publishing would change the repositories of %d of %s.\n", changed, english.Count(len(students), "student"))
	} else {
		fmt.Fprintf(out, "Changed the repositories of %d of %s.\n", changed, english.Count(len(students), "student"))
	}
	if troubled > 0 {
		return fmt.Errorf("there is a problem for %s; mend it, and run publish again", english.Count(troubled, "student"))
	}
	return nil
}

func printOutcome(out io.Writer, student string, o githubsync.Outcome) {
	if len(o.Done)+len(o.Notes)+len(o.Problems) == 0 {
		return
	}
	if o.Repo != "" {
		student += ", in " + o.Repo
	}
	fmt.Fprintln(out, tty.Line(student)+":")
	list := func(prefix string, lines []string) {
		for _, line := range lines {
			fmt.Fprintln(out, "  "+prefix+tty.Line(line))
		}
	}
	list("", o.Done)
	list("note: ", o.Notes)
	list("PROBLEM: ", o.Problems)
}
