package testing

import (
	"context"
	"fmt"
	"io"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
	simcontext "lockstep/checker/sim/context"
)

// common is what tests, benchmarks and fuzz targets share. Its zero value only records a failure, as
// that of the original does, so that helpers of tests can be tested.
type common struct {
	suite *suite
	name  string

	failed, skipped, done bool
	logs                  []string
	cleanups              []func()
	registered            sched.Stamp // orders each call of Cleanup before the cleanups
	ctx                   context.Context
	cancel                func()
	cancelled             bool
}

func (c *common) Name() string  { return c.name }
func (c *common) Failed() bool  { return c.failed }
func (c *common) Skipped() bool { return c.skipped }

func (c *common) Log(args ...any)                 { c.log(fmt.Sprintln(args...)) }
func (c *common) Logf(format string, args ...any) { c.log(fmt.Sprintf(format, args...)) }
func (c *common) Attr(string, string)             {}
func (c *common) Output() io.Writer               { return output{c} }

func (c *common) Fail()                             { c.fail("") }
func (c *common) Error(args ...any)                 { c.fail(fmt.Sprintln(args...)) }
func (c *common) Errorf(format string, args ...any) { c.fail(fmt.Sprintf(format, args...)) }

func (c *common) FailNow()                          { c.Fail(); runtime.Goexit() }
func (c *common) Fatal(args ...any)                 { c.Error(args...); runtime.Goexit() }
func (c *common) Fatalf(format string, args ...any) { c.Errorf(format, args...); runtime.Goexit() }

func (c *common) SkipNow()                         { c.skip("") }
func (c *common) Skip(args ...any)                 { c.skip(fmt.Sprintln(args...)) }
func (c *common) Skipf(format string, args ...any) { c.skip(fmt.Sprintf(format, args...)) }

type output struct{ *common }

func (o output) Write(text []byte) (int, error) {
	o.log(string(text))
	return len(text), nil
}

// log is a step, so that the test may end first.
func (c *common) log(text string) {
	sched.Step(sched.Idle, nil, 0)
	if c.logs = append(c.logs, text); sched.Tracing() {
		sched.Describe("logs: " + strings.Join(strings.Fields(text), " "))
	}
	if c.done {
		sched.Fail(failure.Panic, fmt.Sprintf("Log in goroutine after %s has completed: %s", c.name, strings.TrimSpace(text)))
	}
}

func (c *common) fail(text string) {
	const lastLogs = 5
	if c.failed = true; c.suite == nil {
		return
	}
	if text == "" {
		text = strings.Join(c.logs[max(0, len(c.logs)-lastLogs):], "\n")
	}
	message := c.name + " fails."
	if text = withoutOurFrames(text); strings.Contains(text, "\n") {
		message = c.name + " fails:\n" + text
	} else if text != "" {
		message = c.name + " fails: " + strings.TrimSpace(text)
	}
	c.suite.Fail(c.suite.caller(), message)
}

var ourFrame = regexp.MustCompile(`^\s*\S*(lockstep/checker/\S+|iter/iter\.go|runtime/(coro\.go|asm_\w+\.s)):\d+\s*$`)

// withoutOurFrames tidies a message, which may hold a stack, as testify's do.
func withoutOurFrames(text string) string {
	var kept []string
	for line := range strings.Lines(text) {
		if !ourFrame.MatchString(line) && strings.TrimSpace(line) != "" {
			kept = append(kept, strings.TrimRight(strings.ReplaceAll(line, "/"+failure.SourceRoot, ""), " \t\n"))
		}
	}
	return strings.Join(kept, "\n")
}

func (c *common) skip(reason string) {
	if c.skipped = true; c.suite != nil {
		c.suite.skip(c.name, strings.TrimSpace(reason))
	}
	runtime.Goexit()
}

func (c *common) Helper() {
	if c.suite != nil && sched.Tracing() {
		var pc [1]uintptr
		frame, _ := runtime.CallersFrames(pc[:runtime.Callers(2, pc[:])]).Next()
		c.suite.helpers[frame.Function] = true
	}
}

// caller is the innermost line of the module's that is in no helper. Only a traced run knows the helpers.
func (s *suite) caller() failure.Site {
	var pcs [64]uintptr
	for frames, more := runtime.CallersFrames(pcs[:runtime.Callers(2, pcs[:])]), true; more; {
		var f runtime.Frame
		f, more = frames.Next()
		if _, file, ok := strings.Cut(f.File, failure.SourceRoot); ok && !s.helpers[f.Function] {
			return failure.Site{File: file, Line: f.Line}
		}
	}
	return sched.Here()
}

func (c *common) Cleanup(f func()) {
	c.registered.Release()
	c.cleanups = append(c.cleanups, f)
}

func (c *common) Context() context.Context {
	if c.ctx == nil {
		if c.ctx, c.cancel = simcontext.Named("t.Context()"); c.cancelled {
			c.cancel()
		}
	}
	return c.ctx
}

func (c *common) closeContext() {
	if c.cancelled = true; c.cancel != nil {
		c.cancel()
	}
}

// cleanUp goes on with the other cleanups if one ends the goroutine.
func (c *common) cleanUp() {
	if last := len(c.cleanups) - 1; last >= 0 {
		f := c.cleanups[last]
		c.cleanups = slices.Delete(c.cleanups, last, last+1)
		c.registered.Acquire()
		defer c.cleanUp()
		f()
	}
}
