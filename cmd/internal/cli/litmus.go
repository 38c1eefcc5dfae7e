package cli

import (
	"github.com/spf13/cobra"

	"lockstep/grader/console"
	"lockstep/internal/cpus"
)

func newLitmusCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "litmus",
		Short: "Show store buffering and false sharing on this machine",
		Long: `Litmus runs two experiments on two real threads, and prints what it counted.

Store buffering: each thread writes one variable and then reads the other. With plain
variables, both can read the old value. With sync/atomic, they never do.

False sharing: each thread increments a counter of its own, which is slow when the two
counters lie in one cache line.`,
		Example: "  lockstep litmus",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			console.Litmus(cmd.OutOrStdout(), cpus.Usable())
			return cmd.Context().Err()
		},
	}
}
