package grader

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"os"
	"runtime"

	"lockstep/assignments"
	"lockstep/grader/internal/sandbox"
	"lockstep/grader/internal/source"
	"lockstep/internal/cpus"
	"lockstep/internal/exercise"
)

// Health says how a part of the machine affects grading.
type Health string

// The degrees of health.
const (
	Sound   Health = "ok"
	Limited Health = "warn" // grading works, with something left out
	Broken  Health = "FAIL" // nothing can be graded
)

// Diagnosis is the state of one thing that grading needs.
type Diagnosis struct {
	Subject string
	Health  Health
	Detail  string // unless it is sound: what is wrong, and what to do
}

// Diagnose tries each thing that grading needs, by building and running the warm-up's starter.
func Diagnose(ctx context.Context) iter.Seq[Diagnosis] {
	return func(yield func(Diagnosis) bool) {
		d := doctor{}
		if d.session, d.noSession = Open(ctx); d.noSession == nil {
			defer d.session.Close()
			d.starter = d.session.Load(ctx, source.Starters(nil), assignments.BuiltIn().Named("warmup/counter")[0])
		}
		for _, examine := range []func(context.Context) Diagnosis{d.toolchain, d.cache, d.raceDetector, d.cores, d.sandbox} {
			if diagnosis := examine(ctx); ctx.Err() != nil || !yield(diagnosis) {
				return
			}
		}
	}
}

type doctor struct {
	session   *Session
	noSession error
	starter   *Attempt
}

const notTried = "not tried; mend the toolchain first"

// try runs one check of the starter. Its verdict does not matter, only that it comes to one.
func (d doctor) try(ctx context.Context, check exercise.Check) error {
	if d.starter.problem != nil {
		return d.starter.problem
	}
	result, err := d.starter.run(ctx, Settings{Seed: 1, Effort: 0.01}, check)
	if result.Waived {
		return errors.New(result.Reason)
	}
	return err
}

func (d doctor) toolchain(ctx context.Context) Diagnosis {
	const subject = "toolchain"
	if d.noSession != nil {
		return Diagnosis{subject, Broken, d.noSession.Error()}
	}
	if err := d.try(ctx, exercise.Sequential); err != nil {
		return Diagnosis{subject, Broken, fmt.Sprintf("cannot build and run a test program: %v\n"+
			"The first build downloads one module, so it needs the network or GOPROXY. "+
			"%s must have 100 MB free and let programs run; if not, set TMPDIR.", err, os.TempDir())}
	}
	return Diagnosis{subject, Sound, d.session.tools.String()}
}

func (d doctor) cache(context.Context) Diagnosis {
	const subject = "cache"
	if d.noSession != nil {
		return Diagnosis{subject, Limited, notTried}
	}
	dir := d.session.tools.Cache()
	if err := tryWriting(dir); err != nil {
		return Diagnosis{subject, Broken, fmt.Sprintf("cannot write to Go's build cache: %v\n"+
			"Free some space, or choose another folder with `go env -w GOCACHE=DIR`.", err)}
	}
	return Diagnosis{subject, Sound, fmt.Sprintf("Go's build cache in %s; `go clean -cache` empties it", dir)}
}

func tryWriting(dir string) error {
	f, err := os.CreateTemp(dir, "lockstep-")
	if err != nil {
		return err
	}
	_, err = f.Write(make([]byte, 1<<20))
	return errors.Join(err, f.Close(), os.Remove(f.Name()))
}

func (d doctor) raceDetector(ctx context.Context) Diagnosis {
	const subject = "race detector"
	if d.noSession != nil || d.starter.problem != nil {
		return Diagnosis{subject, Limited, notTried}
	}
	if err := d.try(ctx, exercise.Stress); err != nil {
		return Diagnosis{subject, Limited, fmt.Sprintf("%v\nUntil `go run -race` works, check with --skip stress; scores are then provisional.", err)}
	}
	return Diagnosis{subject, Sound, "works"}
}

func (doctor) cores(context.Context) Diagnosis {
	const subject = "cores"
	detail := fmt.Sprintf("%d usable of %d", cpus.Usable(), runtime.NumCPU())
	if cpus.Usable() < 2 {
		return Diagnosis{subject, Limited, detail + ", so stress finds less and bench shows no scaling\n" +
			"Unset GOMAXPROCS, or give the container or virtual machine a second core."}
	}
	return Diagnosis{subject, Sound, detail}
}

func (d doctor) sandbox(ctx context.Context) Diagnosis {
	const subject, needless = "sandbox", "\nYou need no sandbox to check your own code."
	if err := sandbox.Check(ctx); err != nil {
		return Diagnosis{subject, Limited, err.Error() + needless}
	}
	if d.noSession != nil {
		return Diagnosis{subject, Limited, notTried}
	}
	// The race detector's build asks the most of the sandbox.
	check := exercise.Stress
	if d.try(ctx, check) != nil {
		check = exercise.Sequential
	}
	if d.try(ctx, check) != nil {
		return Diagnosis{subject, Limited, notTried}
	}
	d.session.sandboxed = true
	if err := d.try(ctx, check); err != nil {
		return Diagnosis{subject, Limited, fmt.Sprintf("a test program does not run in it: %v\n"+
			"Grade on a system with the usual C library, such as Debian or Ubuntu.%s", err, needless)}
	}
	return Diagnosis{subject, Sound, "Landlock and seccomp"}
}
