package instructor

import (
	"github.com/spf13/cobra"

	"lockstep/course"
)

func newAssignCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "assign CODE|ENTRY...",
		Short: "Take unread work as a submission, and grade it",
		Long: `Assign makes unread work a submission, at the time when it came, and grades it. Say only
what the work leaves open: whose it is, which exercise, or when it came. If it cannot
be read as it is, give --from a copy that can.

It exits with 2 if any of the work needs more than was said. The rest is assigned.`,
		Example: `  lockstep assign 3fa9c1d0 --reason "saved as .go.txt"
  lockstep assign 42.zip --to 0042 --reason "the id lost its zeros"
  lockstep assign 77b0e412 --from unpacked --reason "a .7z, unpacked by me"
  lockstep assign --all --assignment mutex --reason "misplaced, but on time"`,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var opts course.AssignOptions
	addReasonFlags(cmd, &opts.DecisionOptions)
	addCaseFlags(cmd, &opts.CaseOptions, "assign all that is open")
	addWorkerFlags(cmd, &opts.Machine)
	flags := cmd.Flags()
	flags.StringVar(&opts.To, "to", "", "an entry whose name does not say so is `STUDENT`'s")
	flags.StringVar(&opts.Exercise, "exercise", "", "it is work on `EXERCISE`")
	flags.StringVar(&opts.At, "at", "", "work that has no time was handed in at `TIME`, in the course's zone")
	flags.StringVar(&opts.From, "from", "", "read it from `PATH`, a folder, zip or .go file that holds a copy")
	cmd.MarkFlagsMutuallyExclusive("all", "to")
	cmd.MarkFlagsMutuallyExclusive("all", "from")
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		return course.Assign(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), names, opts)
	}
	return cmd
}
