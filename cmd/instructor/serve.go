package instructor

import (
	"github.com/spf13/cobra"

	"lockstep/course"
)

func newServeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Show the class in a browser, and grade work as it comes",
		Long: `Serve runs the dashboard, and grades whatever in the gradebook has no report yet, until it is
stopped. It follows changes to the course file and the roster. Staff can read work, comment, mark
and decide there.

In a course on GitHub it also takes each push as it comes, and posts its result: by a webhook
to /webhook whose secret is in $` + course.SecretVariable + `, or with --poll, by asking.

It prints a link that logs you in, under your login. Anybody else needs a token
from ` + "`lockstep token add`.",
		Example:           "  lockstep serve",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var opts course.ServeOptions
	addPlaceFlags(cmd, &opts.Place)
	addWorkerFlags(cmd, &opts.WorkerOptions)
	addPushFlags(cmd, &opts.PushOptions)
	addReferenceFlag(cmd, &opts.Reference)
	cmd.Flags().StringVar(&opts.Listen, "listen", "127.0.0.1:8080", "listen on `HOST:PORT`")
	cmd.Flags().BoolVar(&opts.RequireTokens, "require-tokens", false, "print no link that logs in, as where the output goes to a log")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return course.Serve(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), opts)
	}
	return cmd
}

func addPushFlags(cmd *cobra.Command, o *course.PushOptions) {
	cmd.Flags().BoolVar(&o.Poll, "poll", false, "ask GitHub for pushes, which needs no public address")
	cmd.Flags().DurationVar(&o.Interval, "poll-interval", 0, "ask every `DURATION` (default 30s with --poll, and 5m beside a webhook)")
}
