package course

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"lockstep/course/internal/queue"
	"lockstep/course/internal/regrading"
	"lockstep/course/internal/roster"
	"lockstep/internal/exercise"
)

type gradeOptions struct {
	place
	workerOptions
	from, at, commit, reference string
	students, skip              []string
	regrade, dryRun, allowLower bool
	post                        bool
	by                          string
}

func newGradeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "grade [ASSIGNMENT...]",
		Short: "Fetch a class's work and grade it",
		Long: `Grade fetches each student's work, keeps it in the gradebook, and grades in the sandbox
whatever has no report yet. It is safe to interrupt, and to run again at any time.

Work comes from GitHub if the course uses it, from the roster's repo column, or with --from,
from each student's folder, zip or file. Only GitHub vouches for a time. Other work counts as
handed in when it is fetched, until the due date; after that, give its time with --at.
What might be missing work, and cannot be read, is kept for staff: see "lockstep unread".

It exits with 0 once all is graded, whatever the scores, and with 2 if any work could not
be fetched, read or graded, or waits for --at or --regrade.`,
		Example: `  lockstep grade
  lockstep grade mutex --from downloads --at "2027-03-28 23:59"
  lockstep grade mutex --student ada --commit 3f2a9c1 --at "2027-03-28 21:00"
  lockstep grade mutex --regrade --dry-run`,
	}
	var opts gradeOptions
	opts.place.addFlags(cmd)
	opts.workerOptions.addFlags(cmd)
	addReferenceFlag(cmd, &opts.reference)
	addByFlag(cmd, &opts.by)
	flags := cmd.Flags()
	flags.StringVar(&opts.from, "from", "", "take each student's folder, zip or file from `DIR`")
	flags.StringVar(&opts.at, "at", "", "work without a trusted time was handed in at `TIME`, in the course's zone, or \"now\"")
	flags.StringVar(&opts.commit, "commit", "", "accept the commit `SHA` of one student, with --at")
	addStudentFlag(cmd, &opts.students)
	flags.StringSliceVar(&opts.skip, "skip", nil, "with `bench`, leave benchmarks for a later run; scores are then provisional")
	flags.BoolVar(&opts.regrade, "regrade", false, "judge the kept work by this version and today's thresholds")
	flags.BoolVar(&opts.dryRun, "dry-run", false, "with --regrade, show whose score would move, and move none")
	flags.BoolVar(&opts.allowLower, "allow-lower", false, "with --regrade, let scores fall too")
	flags.BoolVar(&opts.post, "post", false, "then post the results on GitHub")
	cobra.CheckErr(cmd.MarkFlagDirname("from"))
	cmd.RunE = func(cmd *cobra.Command, assignments []string) error {
		if err := opts.validate(); err != nil {
			return err
		}
		return grade(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr(), assignments, opts)
	}
	return cmd
}

func (o gradeOptions) validate() error {
	switch {
	case o.dryRun && o.post:
		return errors.New("to see what would be posted, run grade, and then post --dry-run")
	case (o.dryRun || o.allowLower) && !o.regrade:
		return errors.New("--dry-run and --allow-lower go with --regrade")
	case o.dryRun && (o.from != "" || o.commit != "" || o.at != ""):
		return errors.New("a dry run fetches nothing; run grade with --from, --commit or --at first, which keeps the work")
	case o.commit != "" && (len(o.students) != 1 || o.at == "" || o.from != ""):
		return errors.New("--commit takes one --student and the --at that it counts at, and no --from")
	case slices.ContainsFunc(o.skip, func(check string) bool { return check != string(exercise.Bench) }):
		return errors.New("--skip can only put off bench; to do without a check for good, set skip in the course file")
	case len(o.skip) > 0 && o.regrade:
		return errors.New("a regrade compares final scores, so it cannot skip bench")
	}
	return nil
}

func addStudentFlag(cmd *cobra.Command, students *[]string) {
	cmd.Flags().StringSliceVar(students, "student", nil, "only `STUDENT,...`, by id, GitHub name or email")
}

func addReferenceFlag(cmd *cobra.Command, reference *string) {
	cmd.Flags().StringVar(reference, "reference", "", "compare speed with the solutions in `DIR` (default: as the course file says)")
	cobra.CheckErr(cmd.MarkFlagDirname("reference"))
}

// useReference lets a flag replace the course's reference.
func (c *class) useReference(flag string) (err error) {
	if flag != "" {
		if c.Reference, err = filepath.Abs(flag); err != nil {
			return err
		}
	}
	if info, err := os.Stat(c.Reference); c.Reference != "" && (err != nil || !info.IsDir()) {
		return fmt.Errorf("%s: no such folder; the reference is the folder of Lockstep's solutions, reference/", c.Reference)
	}
	return nil
}

func grade(ctx context.Context, stdout, stderr io.Writer, names []string, opts gradeOptions) error {
	c, err := opts.open(ctx)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	c.mentionRosterNotes(stderr)
	b := batch{class: c, machine: opts.workerOptions, stderr: stderr, plan: queue.Scope{Course: c.Course, SkipBench: len(opts.skip) > 0}}
	var students []roster.Student
	if b.plan.Assignments, err = c.assignments(names); err != nil {
		return err
	}
	if students, err = c.students(opts.students); err != nil {
		return err
	}
	b.students, b.plan.Students = students, studentIDs(students)
	if err := c.useReference(opts.reference); err != nil {
		return err
	}
	if opts.post {
		if err := c.connect(waitingOn(stderr)); err != nil {
			return err
		}
	}
	var fetch fetcher
	if !opts.regrade || opts.from != "" || opts.at != "" {
		if fetch, err = c.fetcher(ctx, stderr, b.plan.Assignments, len(names) > 0, opts); err != nil {
			return err
		}
	}
	var holds []regrading.Need
	if opts.regrade {
		err = b.regrade(ctx, stdout, fetch, opts)
	} else if holds, err = regrading.Admit(ctx, c.Book, c.Course, b.plan.Assignments); err == nil {
		err = b.run(ctx, fetch)
	}
	if err != nil || opts.dryRun {
		return err
	}
	if err := c.mentionRedate(ctx, stderr, names, opts); err != nil {
		return err
	}
	if err = b.close(ctx, stdout, holds); opts.post {
		err = errors.Join(err, c.post(ctx, stdout, students))
	}
	return err
}
