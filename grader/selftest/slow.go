package selftest

import (
	"cmp"
	"context"
	"fmt"
	"go/ast"
	"math"
	"slices"
	"testing/fstest"

	"lockstep/grader"
	"lockstep/grader/internal/source"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// drag is a way to slow a call down, which can be made any number of times.
type drag struct {
	name      string
	statement string
	imports   string  // the package that it calls by the name slowed
	guess     float64 // a number of times to start from
}

var (
	prints = drag{"prints", `slowed.Println("in a call")`, "fmt", 0.5}
	drags  = []drag{
		{"works", "", "", 100},
		prints,
		{"allocates", "_ = make([]byte, 64+int(n)%2)", "", 5},
		{"sleeps", "slowed.Sleep(100 * slowed.Microsecond)", "time", 0.001},
	}
)

const (
	// slowdown is how many times slower than the reference a solution must not be.
	slowdown = 5
	// manyPrints in every call need no measuring to be far too slow.
	manyPrints = 16
)

// slowed gives the solution with a drag at the start of every method, so many times on average.
func slowed(p *source.Program, d drag, times float64) fstest.MapFS {
	e := &editor{program: p}
	methods := editable(p)
	for _, method := range methods {
		e.insert(method.Body.Lbrace+1, " for n := %g + slowedRand.Float64(); n >= 1; n-- { %s };", times, d.statement)
	}
	for _, file := range p.Solution().Files {
		if slices.ContainsFunc(methods, func(m *ast.FuncDecl) bool { return slices.Contains(file.Syntax.Decls, ast.Decl(m)) }) {
			if e.insert(file.Syntax.Name.End(), `; import slowedRand "math/rand/v2"`); d.imports != "" {
				e.insert(file.Syntax.Name.End(), `; import slowed %q`, d.imports)
			}
		}
	}
	return e.files()
}

// slowMutant makes a mutant of the reference, which s must be.
func (s subject) slowMutant(name string, d drag, times float64) subject {
	s.role, s.name = Mutant, name
	s.mutant = mutant{kind: string(report.KindSpeed), check: exercise.Bench, promise: s.exercise.PromisesOf(exercise.Bench)[0].Name(), byRule: true}
	p, err := s.program()
	if s.broken = err; err == nil {
		s.submission.Files = overlay{below: s.submission.Files, dir: s.exercise.ID, files: slowed(p, d, times)}
	}
	return s
}

// slowSubjects gives the slow mutants of each reference whose speed is graded.
func slowSubjects(subjects []subject, opts Options) (slow []subject) {
	for _, s := range subjects {
		if s.role != Reference || s.absent || len(s.exercise.PromisesOf(exercise.Bench)) == 0 {
			continue
		}
		if !opts.Slow {
			slow = append(slow, s.slowMutant(fmt.Sprintf("prints-%d-times-a-call", manyPrints), prints, manyPrints))
			continue
		}
		for _, d := range drags {
			tuned := s.slowMutant(fmt.Sprintf("%s-for-%d-times-as-long", d.name, slowdown), d, d.guess)
			tuned.tune = func(ctx context.Context, session *grader.Session) (source.Submission, error) {
				return s.tuned(ctx, session, d)
			}
			slow = append(slow, tuned)
		}
	}
	return slow
}

// tuned finds how much of a drag makes one thread of the reference about [slowdown] times slower.
func (s subject) tuned(ctx context.Context, session *grader.Session, d drag) (source.Submission, error) {
	const tries, tolerance = 16, 1.2
	speed := func(submission source.Submission) (float64, error) {
		attempt := session.Load(ctx, submission, s.exercise)
		defer attempt.Close()
		speeds, err := attempt.Speeds(ctx, grader.Settings{Seed: 1}, nil)
		return speeds.Alone, err
	}
	usual, err := speed(s.submission)
	if err != nil {
		return s.submission, err
	}
	times, factor := d.guess, 0.0
	for try := range tries {
		mutant := s.slowMutant("", d, times)
		slow, err := speed(mutant.submission)
		if factor = usual / slow; err != nil || mutant.broken != nil || factor >= slowdown && factor <= slowdown*tolerance {
			return mutant.submission, cmp.Or(mutant.broken, err)
		}
		// Ever smaller steps, since a drag's cost is not in proportion: a processor hides a short one.
		times *= math.Pow((slowdown*(1+tolerance)/2-1)/max(factor-1, 0.2), 1/math.Sqrt(float64(1+try)))
	}
	return s.submission, fmt.Errorf("after %d tries it was %.1f times slower, not %d; try again on a quiet machine", tries, factor, slowdown)
}
