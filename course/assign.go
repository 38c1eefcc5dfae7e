package course

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/queue"
	"lockstep/course/internal/regrading"
	"lockstep/course/internal/triage"
	"lockstep/internal/exercise"
	"lockstep/internal/tty"
)

// AssignOptions are the flags of assign.
type AssignOptions struct {
	DecisionOptions
	CaseOptions
	Machine                WorkerOptions
	To, Exercise, At, From string
}

// Assign takes unread work as a submission, and grades it.
func Assign(ctx context.Context, stdout, stderr io.Writer, names []string, opts AssignOptions) error {
	decision, err := opts.decision()
	if err != nil {
		return err
	}
	c, err := opts.open(ctx)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	cases, err := c.casesToSettle(ctx, names, opts.CaseOptions, func(u triage.Case) bool {
		if opts.All {
			return u.Open() && (opts.Exercise == "" || slices.Contains(u.Exercises, opts.Exercise))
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
		return !slices.Contains(exercises, a.ID) && !slices.ContainsFunc(a.Exercises, func(e exercise.Exercise) bool { return slices.Contains(exercises, e.ID) })
	})
	return errors.Join(append(refusals, c.gradeKept(ctx, stdout, stderr, opts.Machine, assignments, students))...)
}

func (c *class) assignmentOf(stderr io.Writer, pieces [][]triage.Case, opts AssignOptions) (as triage.Assignment, err error) {
	as = triage.Assignment{Exercise: opts.Exercise, Copy: opts.From}
	switch {
	case opts.From != "" && len(pieces) > 1:
		return as, fmt.Errorf("--from is a copy of one piece of work, and this means %d; give one code", len(pieces))
	case opts.At != "" && !slices.ContainsFunc(pieces, func(piece []triage.Case) bool { return piece[0].Undated }):
		return as, errors.New("this work has its time already; leave --at out, and if the time is wrong, use `lockstep redate`")
	case opts.To != "":
		s, err := c.student(opts.To)
		if err != nil {
			return as, err
		}
		as.Student = s.ID
	}
	as.At, err = c.statedTime(stderr, opts.At)
	return as, err
}

// gradeKept grades what some students have in the gradebook, and prints their scores.
func (c *class) gradeKept(ctx context.Context, stdout, stderr io.Writer, machine WorkerOptions, assignments []config.Assignment, ids []string) (err error) {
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
