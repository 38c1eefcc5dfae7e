package course

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/queue"
	"lockstep/course/internal/regrading"
	"lockstep/course/internal/triage"
	"lockstep/internal/exercise"
	"lockstep/internal/tty"
)

type assignOptions struct {
	decisionOptions
	caseOptions
	machine                workerOptions
	to, exercise, at, from string
}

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
	var opts assignOptions
	opts.addReasonFlags(cmd)
	opts.caseOptions.addFlags(cmd, "assign all that is open")
	opts.machine.addFlags(cmd)
	flags := cmd.Flags()
	flags.StringVar(&opts.to, "to", "", "an entry whose name does not say so is `STUDENT`'s")
	flags.StringVar(&opts.exercise, "exercise", "", "it is work on `EXERCISE`")
	flags.StringVar(&opts.at, "at", "", "work that has no time was handed in at `TIME`, in the course's zone")
	flags.StringVar(&opts.from, "from", "", "read it from `PATH`, a folder, zip or .go file that holds a copy")
	cmd.MarkFlagsMutuallyExclusive("all", "to")
	cmd.MarkFlagsMutuallyExclusive("all", "from")
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		return assign(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), names, opts)
	}
	return cmd
}

func assign(ctx context.Context, stdout, stderr io.Writer, names []string, opts assignOptions) error {
	decision, err := opts.decision()
	if err != nil {
		return err
	}
	c, err := opts.open(ctx)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	cases, err := c.casesToSettle(ctx, names, opts.caseOptions, func(u triage.Case) bool {
		if opts.all {
			return u.Open() && (opts.exercise == "" || slices.Contains(u.Exercises, opts.exercise))
		}
		return u.Outcome != gradebook.Assigned
	})
	if err != nil {
		return err
	}
	pieces := triage.Pieces(cases)
	as, err := c.assignmentOf(stderr, pieces, opts)
	if err != nil {
		return err
	}
	as.Decision = decision
	var students, exercises []string
	var refusals []error
	for _, piece := range pieces {
		what := tty.Line(piece[0].Code + " (" + piece[0].Name + ")")
		student, ids, err := triage.Assign(ctx, c.Book, c.Course, piece, as)
		if err != nil {
			refusals = append(refusals, fmt.Errorf("%s is not assigned: %s", what, tty.Line(err.Error())))
			continue
		}
		fmt.Fprintf(stdout, "%s is the work of %s on %s.\n", what, tty.Line(student), strings.Join(ids, " and "))
		students, exercises = append(students, student), append(exercises, ids...)
	}
	assignments := slices.DeleteFunc(slices.Clone(c.Assignments), func(a config.Assignment) bool {
		return !slices.ContainsFunc(a.Exercises, func(e exercise.Exercise) bool { return slices.Contains(exercises, e.ID) })
	})
	return errors.Join(append(refusals, c.gradeKept(ctx, stdout, stderr, opts.machine, assignments, students))...)
}

func (c *class) assignmentOf(stderr io.Writer, pieces [][]triage.Case, opts assignOptions) (as triage.Assignment, err error) {
	as = triage.Assignment{Exercise: opts.exercise, Copy: opts.from}
	switch {
	case opts.from != "" && len(pieces) > 1:
		return as, fmt.Errorf("--from is a copy of one piece of work, and this means %d; give one code", len(pieces))
	case opts.at != "" && !slices.ContainsFunc(pieces, func(piece []triage.Case) bool { return piece[0].Undated }):
		return as, errors.New("this work has its time already; leave --at out, and if the time is wrong, use `lockstep redate`")
	case opts.to != "":
		s, err := c.student(opts.to)
		if err != nil {
			return as, err
		}
		as.Student = s.ID
	}
	as.At, err = c.statedTime(stderr, opts.at)
	return as, err
}

// gradeKept grades what some students have in the gradebook, and prints their scores.
func (c *class) gradeKept(ctx context.Context, stdout, stderr io.Writer, machine workerOptions, assignments []config.Assignment, ids []string) (err error) {
	if len(ids) == 0 {
		return nil
	}
	b := batch{class: c, machine: machine, stderr: stderr, plan: queue.Scope{Course: c.Course, Assignments: assignments}}
	if b.students, err = c.students(ids); err != nil {
		return err
	}
	b.plan.Students = studentIDs(b.students)
	holds, err := regrading.Admit(ctx, c.Book, c.Course, assignments)
	if err == nil {
		err = b.run(ctx, nil)
	}
	if err != nil {
		return fmt.Errorf("that is recorded, but the work is not graded yet: %w", err)
	}
	fmt.Fprintln(stdout)
	left, err := b.printScores(ctx, stdout)
	return errors.Join(err, leftOver{troubled: left.troubled}.shortfall(holds))
}
