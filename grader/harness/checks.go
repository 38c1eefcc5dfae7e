package harness

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/families"

	"lockstep/checker"
	"lockstep/checker/progress"
	"lockstep/checker/sched"
	"lockstep/grader/job"
	"lockstep/grader/report"
	"lockstep/hardware/cost"
	"lockstep/internal/exercise"
	"lockstep/stress"
)

// checking puts a job into the checker's terms, and the result into the report's.
type checking struct {
	families.Family
	job job.Job
}

func (c checking) run(options checker.Options) (report.Check, error) {
	if c.Answer != nil {
		return c.answer()
	}
	if text := cmp.Or(c.job.Replay, c.job.Focus.Prove); text != "" {
		token, err := job.ParseToken(text)
		if err != nil {
			return report.Check{}, err
		}
		options.Replay = failure.Token(token.Run)
	}
	if c.job.Check.JudgesPromises() {
		return c.promises(options)
	}
	engine := map[exercise.Check]func(*checker.Target, checker.Options) (checker.Result, error){
		exercise.Sequential: checker.Sequential, exercise.Schedules: checker.Schedules, exercise.Stress: stress.Check,
	}[c.job.Check]
	if engine == nil {
		return report.Check{}, fmt.Errorf("no engine runs the check %q", c.job.Check)
	}
	if c.job.Focus.Prove != "" {
		engine = checker.Prove
	}
	if err := c.aim(); err != nil {
		return report.Check{}, err
	}
	result, err := engine(c.Target, options)
	return report.Check{
		Status: statusOf(result), Reason: result.Inconclusive, Schedules: result.Runs,
		Coverage: (*report.Coverage)(result.Coverage), Finding: c.finding(result.Failure), Reach: c.reach(result),
	}, err
}

func statusOf(result checker.Result) report.Status {
	switch {
	case result.Failure != nil:
		return report.Fail
	case result.Inconclusive != "":
		return report.Inconclusive
	default:
		return report.Pass
	}
}

// finding completes a failure's replay token.
func (c checking) finding(f *failure.Failure) *report.Finding {
	if f != nil && f.Replay != "" {
		f.Replay = c.job.Exercise.ID + ":" + string(c.job.Check) + ":" + f.Replay
	}
	return f
}

func (c checking) answer() (report.Check, error) {
	shown, right, err := c.Answer()
	if err != nil {
		return report.Check{}, err
	}
	check := report.Check{Status: report.Pass, Exhibit: shown}
	if !right {
		shown.Replay = failure.Token(nil)
		check = report.Check{Status: report.Fail, Finding: c.finding(shown)}
	}
	if shown != nil && shown.Trace != nil {
		check.Schedules = 1
	}
	return check, nil
}

// promise finds the judge of one of the exercise's promises.
func (c checking) promise(made exercise.Promise) (checker.Promise, error) {
	known := slices.Concat(c.Promises, progress.General(), cost.General(c.Workloads...))
	i := slices.IndexFunc(known, func(p checker.Promise) bool { return p.Name == string(made.Property) })
	if i < 0 {
		return checker.Promise{}, fmt.Errorf("assignments/%s/exercise.toml: the family %s has no judge for the promise %q; add one to its Promises",
			c.job.Exercise.ID, c.job.Exercise.Family, made.Property)
	}
	return known[i].On(made.Methods...).Within(made.Bound), nil
}

func (c checking) promises(options checker.Options) (report.Check, error) {
	var verdicts []report.Promise
	runs, made, advance := 0, c.job.Exercise.PromisesOf(c.job.Check), options.Progress
	for i := range made {
		p, err := c.promise(made[i])
		if err != nil {
			return report.Check{}, err
		}
		options.Progress = func(done float64) { advance((float64(i) + done) / float64(len(made))) }
		options.Progress(0)
		result, err := checker.Keeps(c.Target, p, i, options)
		if errors.Is(err, checker.ErrOtherPromise) {
			continue
		} else if err != nil {
			return report.Check{}, err
		}
		runs, verdicts = runs+result.Runs, append(verdicts, report.Promise{
			Name: p.String(), Status: statusOf(result), Measured: result.Measured, Bound: result.Bound, Unit: p.Unit, Finding: c.finding(result.Failure),
		})
	}
	if len(verdicts) == 0 && options.Replay != "" {
		return report.Check{}, fmt.Errorf("the token is for a promise that %s does not make; run the check again for a new one", c.job.Exercise.ID)
	}
	check := report.Promised(c.job.Check, verdicts)
	check.Schedules, check.Reach.Blocks = runs, sched.Entered()
	return check, nil
}

// aim adds the searches that the exercise's promises bring, and keeps to the job's focus.
func (c checking) aim() error {
	t, focus := c.Target, c.job.Focus
	for _, made := range slices.Concat(c.job.Exercise.PromisesOf(exercise.Progress), c.job.Exercise.PromisesOf(exercise.Cost)) {
		p, err := c.promise(made)
		if err != nil {
			return err
		}
		t.Searches = append(t.Searches, p.Searches...)
	}
	if focus.Strategy != "" {
		if t.Searches = slices.DeleteFunc(t.Searches, func(s checker.Search) bool { return s.Name != focus.Strategy }); len(t.Searches) == 0 {
			return fmt.Errorf("the family has no search %q", focus.Strategy)
		}
	}
	if focus.Threads > 0 {
		t.Generate = narrowed(t.Generate, checker.Shape{Threads: focus.Threads, Calls: focus.Calls, Even: true})
		for i := range t.Searches {
			t.Searches[i].Generate = nil
		}
	}
	return nil
}

// narrowed generates scenarios of exactly one shape.
func narrowed(generate checker.Generator, shape checker.Shape) checker.Generator {
	return func(r *rand.Rand, _ checker.Shape) checker.Scenario {
		for {
			s := generate(r, shape)
			if !slices.ContainsFunc(s.Threads, func(script []history.Op) bool { return len(script) != len(s.Threads[0]) }) {
				return s
			}
		}
	}
}
