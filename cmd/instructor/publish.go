package instructor

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lockstep/course"
)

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
	var opts course.PublishOptions
	addPlaceFlags(cmd, &opts.Place)
	addStudentFlag(cmd, &opts.Students)
	cmd.Flags().BoolVar(&opts.DryRun, "dry-run", false, "show the plan, and change nothing")
	cmd.Flags().BoolVarP(&opts.Yes, "yes", "y", false, "commit even within a day of a due date")
	cmd.Flags().BoolVar(&opts.Adopt, "adopt", false, "go by name where a repository or an account is unknown to the gradebook, or has been deleted")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		confirm := func(assignment string) bool {
			return opts.Yes || ask(cmd, "It is within a day of when "+assignment+" is due, and students would have to pull before they can push.\nUpdate their files now?")
		}
		return course.Publish(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), confirm, opts)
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
