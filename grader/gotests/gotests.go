// Package gotests runs the tests of any Go module under the scheduler, each in a process of its own.
// Like go test, it runs them with all the user's rights.
package gotests

import (
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"lockstep/checker/testjob"
	"lockstep/grader"
	"lockstep/grader/internal/child"
	"lockstep/grader/internal/gomodule"
	"lockstep/grader/internal/process"
	"lockstep/grader/internal/source"
	"lockstep/grader/internal/testrun"
	"lockstep/grader/internal/toolchain"
	"lockstep/grader/report"
	"lockstep/internal/cpus"
)

// Options say which tests to run, and how.
type Options struct {
	Dir      string
	Packages []string // as for go test
	Run      string   // likewise
	Seed     uint64
	Effort   float64
	Hostile  bool              // any timer may fire at any moment
	Done     func(report.Test) // if set, it is told each result, in order
}

// searchTime ends the search of a test whose work is mostly outside the scheduler, at an effort of 1.
const searchTime = 5 * time.Second

// Run gives a result for each test that matches.
func Run(ctx context.Context, opts Options) (report.Tests, error) {
	levels := splitLevels(opts.Run)
	for _, level := range levels {
		if _, err := regexp.Compile(level); err != nil {
			return report.Tests{}, fmt.Errorf("--run %s: %w", opts.Run, err)
		}
	}
	return run(ctx, opts, regexp.MustCompile(levels[0]).MatchString, testjob.Job{
		Subtests: levels[1:], Seed: opts.Seed, Effort: opts.Effort, Hostile: opts.Hostile,
		Within: time.Duration(max(1, opts.Effort) * float64(searchTime)),
	})
}

// splitLevels cuts a pattern at the slashes that are outside brackets, as go test does.
func splitLevels(pattern string) (levels []string) {
	start, depth := 0, 0
	for i := 0; i < len(pattern); i++ {
		switch c := pattern[i]; {
		case c == '\\':
			i++
		case c == '[' || c == '(':
			depth++
		case c == ']' || c == ')':
			depth--
		case c == '/' && depth <= 0:
			levels, start = append(levels, pattern[start:i]), i+1
		}
	}
	return append(levels, pattern[start:])
}

// Replay runs the schedule of a token again, in the module that dir is in.
func Replay(ctx context.Context, dir string, token Token, unfold bool) (report.Test, error) {
	matches := func(name string) bool { return name == token.Test }
	job := testjob.Job{Beside: token.Beside, Subtests: token.Subtests, Effort: 1, Replay: token.Run, Prints: true, Unfold: unfold}
	result, err := run(ctx, Options{Dir: dir, Packages: []string{token.Package}}, matches, job)
	if err != nil {
		return report.Test{}, err
	} else if len(result.Tests) == 0 {
		return report.Test{}, fmt.Errorf("%s has no test %s any more", token.Package, token.Test)
	}
	return result.Tests[0], nil
}

func run(ctx context.Context, opts Options, matches func(string) bool, job testjob.Job) (_ report.Tests, err error) {
	tools, err := toolchain.Open(ctx)
	if err != nil {
		return report.Tests{}, err
	}
	defer func() { err = errors.Join(err, tools.Close()) }()
	packages, err := gomodule.Build(ctx, tools, gomodule.Request{Dir: opts.Dir, Patterns: opts.Packages})
	if err != nil {
		return report.Tests{}, err
	}
	// The tests of one package take turns, as under go test, since they may share files.
	var running errgroup.Group
	running.SetLimit(cpus.Usable())
	results := make([]chan report.Test, len(packages))
	for i, p := range packages {
		results[i] = make(chan report.Test, len(p.Tests)+1)
	}
	go func() {
		for i, p := range packages {
			running.Go(func() error {
				defer close(results[i])
				runPackage(ctx, p, matches, job, results[i])
				return nil
			})
		}
	}()
	all := report.Tests{Format: report.Format, Tests: []report.Test{}}
	for _, ofPackage := range results {
		for test := range ofPackage {
			if all.Tests = append(all.Tests, test); opts.Done != nil && ctx.Err() == nil {
				opts.Done(test)
			}
		}
	}
	return all, ctx.Err()
}

func runPackage(ctx context.Context, p gomodule.Package, matches func(string) bool, job testjob.Job, results chan<- report.Test) {
	if fault, ok := errors.AsType[*source.Fault](p.Fault); ok {
		results <- presented(p, job, testjob.Result{Status: testjob.Fail, Finding: &fault.Finding})
		return
	}
	limits := process.Limits{Memory: 2 << 30, CPU: 20 * time.Second, Wall: 2*time.Minute + 4*job.Within}
	program := testrun.Program{Binary: p.Binary, Config: child.Config{
		Limits: limits, Folder: p.Dir, Env: append(os.Environ(), "PWD="+p.Dir, limits.CollectInTime()),
	}}
	do := func(job testjob.Job) testjob.Result {
		if p.Skip != nil {
			return testjob.Uncontrolled(p.Skip.Site, p.Skip.Message)
		}
		result, err := program.Run(ctx, job)
		if err != nil {
			return program.OfError(err)
		}
		return result
	}
	var parallel []report.Test // that pass alone
	for _, job.Name = range p.Tests {
		if !matches(job.Name) || ctx.Err() != nil {
			continue
		}
		result := do(job)
		if test := presented(p, job, result); result.Parallel && result.Status == testjob.Pass {
			parallel = append(parallel, test)
		} else {
			results <- test
		}
	}
	runTogether(p, job, parallel, do)
	for _, test := range parallel {
		results <- test
	}
}

// runTogether searches parallel tests once more, side by side. A failure goes to the first that it names.
func runTogether(p gomodule.Package, job testjob.Job, tests []report.Test, do func(testjob.Job) testjob.Result) {
	if len(tests) < 2 {
		return
	}
	job.Name = tests[0].Name
	for _, test := range tests[1:] {
		job.Beside = append(job.Beside, test.Name)
	}
	switch result := do(job); result.Status {
	case testjob.Pass:
	case testjob.Fail:
		named := slices.IndexFunc(tests, func(test report.Test) bool {
			return regexp.MustCompile(`\b` + regexp.QuoteMeta(test.Name) + `\b`).MatchString(result.Finding.Message)
		})
		blamed := &tests[max(named, 0)]
		result.Finding.Message += "\nIt passes alone, and fails beside the package's other parallel tests."
		blamed.Status, blamed.Finding = report.Fail, presented(p, job, result).Finding
	default:
		tests[0].Notes = append(tests[0].Notes, "The parallel tests could not be run side by side. "+result.Reason)
	}
}

func presented(p gomodule.Package, job testjob.Job, result testjob.Result) report.Test {
	test := report.Test{
		Package: p.ImportPath, Name: job.Name, Status: report.Status(result.Status), Schedules: result.Schedules,
		Finding: result.Finding, Reason: result.Reason, Site: result.Site, Notes: result.Notes,
	}
	if len(result.Skipped) > 0 {
		test.Notes = append(test.Notes, "Skipped: "+strings.Join(result.Skipped, ", ")+".")
	}
	if f := test.Finding; f != nil {
		if f.Replay != "" {
			f.Replay = Token{Package: p.ImportPath, Test: job.Name, Beside: job.Beside, Subtests: job.Subtests, Run: f.Replay}.String()
		}
		grader.Illustrate(f, os.DirFS(p.Root))
	}
	return test
}
