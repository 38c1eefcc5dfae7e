// Package cli holds the commands of lockstep, one to a file. Each is a thin shell that reads
// flags, calls a plain function and prints its result.
package cli

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"lockstep/grader"
)

// Main runs the command line of this process and returns its exit code. The instructor's binary
// extends the root with the commands that a student's lacks.
func Main(extensions ...func(root *cobra.Command)) int {
	root := newRoot(instructors())
	for _, extend := range extensions {
		extend(root)
	}
	return execute(root)
}

func execute(root *cobra.Command) int {
	// A signal only cancels the context, so that every command cleans up on its way out.
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // nohup asks to outlive the terminal
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	defer stop()
	explainArguments(root)
	return exitCode(ctx, os.Stderr, root.ExecuteContext(ctx))
}

// explainArguments makes each command say what it takes, where cobra would only count arguments.
func explainArguments(cmd *cobra.Command) {
	if validate := cmd.Args; validate != nil {
		cmd.Args = func(cmd *cobra.Command, args []string) error {
			if err := validate(cmd, args); err != nil {
				return usageError(cmd, fmt.Errorf("%w; it is used as `%s`", err, cmd.UseLine()))
			}
			return nil
		}
	}
	for _, sub := range cmd.Commands() {
		explainArguments(sub)
	}
}

func newRoot(ed edition) *cobra.Command {
	root := &cobra.Command{
		Use:   "lockstep",
		Short: "Check concurrent algorithms, one step at a time",
		Long: `Lockstep grades the assignments of a course on concurrent algorithms. It runs your
Go code under many schedules, and shows the shortest one that goes wrong.`,
		Example: `  lockstep demo                    see it catch a bug
  lockstep list                    show the exercises
  lockstep check queues/lockfree   grade your solution to one of them`,
		Version:       grader.Version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(usageError)
	root.AddCommand(
		newCheckCommand(ed),
		newDemoCommand(),
		newListCommand(ed),
		newHistoryCommand(),
		newReplayCommand(ed),
		newBenchCommand(ed),
		newLitmusCommand(),
		newDoctorCommand(),
	)
	return root
}

// usageError adds the way to the help text to a mistake on the command line.
func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nRun '%s --help' for usage", err, cmd.CommandPath())
}
