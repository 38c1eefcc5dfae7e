package console

import (
	"context"
	"fmt"
	"os"
	"slices"
	"sync"
	"time"

	"lockstep/grader"
	"lockstep/grader/internal/saves"
	"lockstep/grader/render"
	"lockstep/grader/report"
	"lockstep/internal/english"
	"lockstep/internal/exercise"
	"lockstep/internal/tty"
)

// watching is the state of check --watch. One exercise is checked at a time, the latest saved first.
type watching struct {
	checking
	session *grader.Session
	layout  grader.Layout
	queue   []suspect
}

// suspect is an exercise, and the folders that have changed since it was last checked.
type suspect struct {
	exercise.Exercise
	folders []string
}

// watch checks what is saved, until ctx ends.
func (c checking) watch(ctx context.Context) error {
	if !isFolder(c.root) {
		return fmt.Errorf("--watch needs a folder, and %s is a file; give --dir the folder that holds your assignments", c.opts.Dir)
	}
	if err := (grader.Settings{Effort: c.opts.Effort, Skip: c.opts.skipped(), Reference: c.opts.Reference}).Validate(); err != nil {
		return err
	}
	files := saves.Watch(os.DirFS(c.root))
	session, err := grader.OpenForSaves(ctx, c.ed.confines(ctx, c.stderr, c.opts.Sandbox))
	if err != nil {
		return err
	}
	defer session.Close()
	w := &watching{checking: c, session: session, layout: grader.Survey(c.root, c.exercises, c.ed.Known()...)}
	watched := english.Count(len(c.exercises), "exercise")
	if e := c.exercises[0]; len(c.exercises) == 1 {
		watched, w.queue = e.ID, []suspect{{e, []string{e.ID}}}
	}
	fmt.Fprintf(c.stderr, "Watching %s in %s. Ctrl-C stops.\n", watched, tty.Line(c.root))

	ctx, cancel := context.WithCancel(ctx)
	var looking sync.WaitGroup
	defer looking.Wait()
	defer cancel()
	saved := make(chan []string)
	looking.Go(func() {
		for ctx.Err() == nil {
			select {
			case saved <- files.Next(ctx):
			case <-ctx.Done():
			}
		}
	})
	return w.loop(ctx, saved)
}

func (w *watching) loop(ctx context.Context, saved <-chan []string) error {
	for prepared, idle := false, false; ctx.Err() == nil; {
		for len(w.queue) > 0 && !w.affected(w.queue[0]) {
			w.queue = w.queue[1:]
		}
		switch c := w.checking; {
		case len(w.queue) > 0:
			e := w.queue[0].Exercise
			done, err := w.untilOutdated(ctx, saved, func(ctx context.Context) error { return c.recheck(ctx, w.session, e) })
			if idle = false; done && err != nil {
				return err
			} else if done {
				w.queue = w.queue[1:]
			}
		case !prepared:
			// Whatever goes wrong here is met again in a check, which says more.
			prepared, _ = w.untilOutdated(ctx, saved, func(ctx context.Context) error { return w.session.Prepare(ctx, c.exercises) })
		case !idle:
			fmt.Fprintln(w.stderr, "Waiting for a save.")
			idle = true
		default:
			select {
			case folders := <-saved:
				w.note(folders)
			case <-ctx.Done():
			}
		}
	}
	return nil
}

// untilOutdated does a job, unless a save comes that is more pressing. Either way the job has ended when it returns.
func (w *watching) untilOutdated(ctx context.Context, saved <-chan []string, job func(context.Context) error) (done bool, err error) {
	running, cancel := context.WithCancel(ctx)
	defer cancel()
	ended := make(chan error)
	go func() { ended <- job(running) }()
	for {
		select {
		case err := <-ended:
			return running.Err() == nil, err
		case folders := <-saved:
			if w.note(folders) {
				cancel()
			}
		}
	}
}

// note queues every exercise, since any may import what was saved, and puts first those that were
// saved themselves. It reports whether what is running should make way.
func (w *watching) note(folders []string) (pressing bool) {
	own := func(e exercise.Exercise) bool { return w.holds(e, folders) }
	if !slices.ContainsFunc(w.exercises, own) { // it may be a new exercise, or one out of its place
		if root, exercises, err := w.ed.selectExercises(w.opts.Dir, w.patterns); err == nil && root == w.root {
			w.exercises = exercises
		}
		w.layout = grader.Survey(w.root, w.exercises, w.ed.Known()...)
	}
	pressing = len(w.queue) == 0 || slices.ContainsFunc(w.exercises, own) || w.affected(suspect{w.queue[0].Exercise, folders})
	for _, e := range w.exercises {
		if !slices.ContainsFunc(w.queue, func(s suspect) bool { return s.ID == e.ID }) {
			w.queue = append(w.queue, suspect{Exercise: e})
		}
	}
	var first, rest []suspect
	for _, s := range w.queue {
		if s.folders = append(s.folders, folders...); own(s.Exercise) {
			first = append(first, s)
		} else {
			rest = append(rest, s)
		}
	}
	w.queue = slices.Concat(first, rest)
	return pressing
}

// holds reports whether one of some folders is the exercise's own.
func (w *watching) holds(e exercise.Exercise, folders []string) bool {
	return slices.Contains(folders, e.ID) || w.layout.Moved(e) && slices.Contains(folders, w.layout.Found[e.ID].Path)
}

func (w *watching) affected(s suspect) bool {
	return w.holds(s.Exercise, s.folders) || grader.Affected(w.root, s.Exercise, s.folders)
}

// recheck grades one exercise. In text, it shows each finding as it comes, and not again in the result.
func (c checking) recheck(ctx context.Context, session *grader.Session, e exercise.Exercise) error {
	fmt.Fprintf(c.stderr, "\n%s Checking %s\n", time.Now().Format(time.TimeOnly), e.ID)
	terminal := render.Detect(c.stdout)
	terminal.ReplayCommand = c.replayCommand
	options, inText := c.options(), c.opts.Format == "text" && c.opts.Output == ""
	var stop func()
	options.Exercises = []exercise.Exercise{e}
	options.Progress, stop = showProgress(c.stdout, c.stderr, 1)
	stop = sync.OnceFunc(stop)
	options.Failed = func(id string, check report.Check) {
		if inText && ctx.Err() == nil {
			stop()
			_ = terminal.Failure(c.stdout, id, check) // so will the result fail to be written
			terminal.Shown = append(terminal.Shown, check.Findings()...)
		}
	}
	result, err := session.Check(ctx, options)
	if stop(); err != nil {
		return err
	}
	if inText {
		c.write = terminal.Report
	}
	return c.deliver(c.ed.settled(result))
}
