package course

import (
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"lockstep/course/internal/gradebook"
	"lockstep/internal/english"
)

// RedateOptions are the flags of redate.
type RedateOptions struct {
	DecisionOptions
	Machine  WorkerOptions
	Students []string
	Was, At  string
}

// Redate corrects a time that staff have given.
func Redate(ctx context.Context, stdout, stderr io.Writer, assignments []string, opts RedateOptions) error {
	decision, err := opts.decision()
	if err != nil {
		return err
	}
	c, err := opts.open(ctx)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	scope, err := c.scope(assignments, opts.Students)
	if err != nil {
		return err
	}
	to, err := c.ParseTime(opts.At)
	if err != nil {
		return fmt.Errorf("--at: %w", err)
	}
	var was time.Time
	if opts.Was != "" {
		if was, err = c.ParseTime(opts.Was); err != nil {
			return fmt.Errorf("--was: %w", err)
		}
	}
	students, err := scope.Redate(ctx, c.Book, was, to, decision)
	if err != nil {
		return err
	}
	fmt.Fprintf(stdout, "The work of %s is now dated %s.\n", english.Count(len(students), "student"), c.Format(to))
	return c.gradeKept(ctx, stdout, stderr, opts.Machine, scope.Assignments, students)
}

// mentionRedate speaks up when grade was given a time that no work took, since that may have been
// meant as a correction.
func (c *class) mentionRedate(ctx context.Context, stderr io.Writer, assignments []string, opts GradeOptions) error {
	if opts.At == "" || opts.At == "now" {
		return nil
	}
	at, err := c.ParseTime(opts.At)
	if err != nil {
		return err
	}
	scope, err := c.scope(assignments, opts.Students)
	if err != nil {
		return err
	}
	return c.Book.View(ctx, func(l *gradebook.Ledger) error {
		if times := scope.StatedTimes(l); len(times) > 0 && !slices.ContainsFunc(times, at.Equal) {
			fmt.Fprintln(stderr, "Note: no work took this --at, since work keeps its first time. To correct one, use `lockstep redate`.")
		}
		return nil
	})
}
