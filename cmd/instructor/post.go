package instructor

import (
	"github.com/spf13/cobra"

	"lockstep/course"
)

func newPostCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "post",
		Short: "Put the results on the students' commits on GitHub",
		Long: `Post puts each result on its commit: as a check run if the course names a GitHub App, and
otherwise as a status, with the findings in one comment for each student.

It posts only what is new or has changed, so it is safe to interrupt and to run again. It keeps
to GitHub's 500 writes an hour. Everybody's newest result comes first, and older ones follow
while there are writes to spare.`,
		Example: `  lockstep post --dry-run --student ada
  lockstep post`,
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var opts course.PostOptions
	addPlaceFlags(cmd, &opts.Place)
	addStudentFlag(cmd, &opts.Students)
	cmd.Flags().BoolVar(&opts.DryRun, "dry-run", false, "print what would be posted; this needs no token")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return course.Post(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), opts)
	}
	return cmd
}
