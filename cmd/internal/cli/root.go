// Package cli holds the commands that students have too, one to a file. Each reads flags and calls
// one function of package console.
package cli

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"syscall"

	"github.com/spf13/cobra"

	"lockstep/grader"
	"lockstep/grader/console"
)

// Program is what sets one build of lockstep apart from the other.
type Program struct {
	Edition      console.Edition
	Demo, Doctor Sequel
	// Further commands, by the heading that help lists them under.
	Checking, Course []*cobra.Command
}

// Sequel is what a command goes on to, once it has done what it does for everybody.
type Sequel struct {
	Help  string // continues the command's own
	Flags func(*cobra.Command)
	Run   func(*cobra.Command) error
}

// Main runs the command line of this process and returns its exit code.
func (p Program) Main() int {
	// A signal only cancels the context, so that every command cleans up on its way out.
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // nohup asks to outlive the terminal
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	defer stop()
	return console.ExitCode(ctx, os.Stderr, p.Root().ExecuteContext(ctx))
}

// Root builds the tree of commands.
func (p Program) Root() *cobra.Command {
	ed := p.Edition
	root := &cobra.Command{
		Use:   "lockstep",
		Short: "Check concurrent algorithms, one step at a time",
		Long: `Lockstep grades the assignments of a course on concurrent algorithms. It runs your
Go code under many schedules, and shows the shortest one that goes wrong.`,
		Example: `  lockstep demo                    see it catch a bug
  lockstep list                    show the exercises
  lockstep check queues/lockfree   grade your solution to one of them`,
		Annotations:   map[string]string{cobra.CommandDisplayNameAnnotation: ed.Program},
		Version:       grader.Version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(UsageError)
	checking := append([]*cobra.Command{
		newCheckCommand(ed), newTestCommand(ed), newDemoCommand(p.Demo), newListCommand(ed), newHistoryCommand(),
		newReplayCommand(ed), newBenchCommand(ed), newLitmusCommand(), newSetupCommand(), newDoctorCommand(p.Doctor),
	}, p.Checking...)
	if len(p.Course) == 0 {
		root.AddCommand(checking...)
	} else {
		addGroup(root, "Checking code:", checking)
		addGroup(root, "Running a course:", p.Course)
	}
	finish(root, ed.Program)
	return root
}

func addGroup(root *cobra.Command, title string, commands []*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title})
	for _, cmd := range commands {
		cmd.GroupID = title
	}
	root.AddCommand(commands...)
}

var exampleStart = regexp.MustCompile(`(?m)^  lockstep `)

// finish has each example start as its user would type it, and has each command say what it takes,
// where cobra would only count arguments.
func finish(cmd *cobra.Command, program string) {
	cmd.Example = exampleStart.ReplaceAllString(cmd.Example, "  "+program+" ")
	if validate := cmd.Args; validate != nil {
		cmd.Args = func(cmd *cobra.Command, args []string) error {
			if err := validate(cmd, args); err != nil {
				return UsageError(cmd, fmt.Errorf("%w; it is used as `%s`", err, cmd.UseLine()))
			}
			return nil
		}
	}
	for _, sub := range cmd.Commands() {
		finish(sub, program)
	}
}

// UsageError adds the way to the help text to a mistake on the command line.
func UsageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nRun '%s --help' for usage", err, cmd.CommandPath())
}
