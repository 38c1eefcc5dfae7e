package child

import (
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"strconv"
	"strings"

	"lockstep/grader/job"
	"lockstep/grader/report"
)

// Death is the end of a child that still owed a reply.
type Death struct { //nolint:errname // it is evidence to judge as much as an error
	Cause  error // a limit, or how it exited
	Stderr string
}

func (d *Death) Error() string {
	const shown = 1500
	text := d.Stderr[max(0, len(d.Stderr)-shown):]
	if start := crashStart(d.Stderr); start >= 0 {
		text = d.Stderr[start:min(len(d.Stderr), start+shown)]
	}
	return strings.TrimSpace(fmt.Sprintf("the test program ended without a verdict: %v\n%s", d.Cause, text))
}

func (d *Death) Unwrap() error { return d.Cause }

var errExited = errors.New("exit status 0")

// Quit reports whether the child chose to end. The harness, the launcher and Go's runtime all give
// up with codes above 1, so it was the student's choice.
func (d *Death) Quit() bool {
	exit, ok := errors.AsType[*exec.ExitError](d.Cause)
	return ok && exit.ExitCode() == 1 || errors.Is(d.Cause, errExited)
}

// Crash is what Go's runtime printed as it ended a child.
type Crash struct {
	Headline string      // such as "fatal error: concurrent map writes"; empty if there was no crash
	Site     report.Site // the innermost line of the student's, if there is one
}

var (
	// A print without a line break may come just before a headline. Nested panics are indented.
	headline     = regexp.MustCompile(`(?m)^[^\t\n]*?((?:panic|fatal error): )`)
	goroutine    = regexp.MustCompile(`(?m)^goroutine \d+ .*\]:$`)
	studentFrame = regexp.MustCompile(`(?m)^\t.*?` + regexp.QuoteMeta(job.SubmissionPrefix) + `(.+\.go):(\d{1,9})\b`)
)

// crashStart finds the last headline, since the earlier ones are the student's prints.
func crashStart(stderr string) int {
	all := headline.FindAllStringSubmatchIndex(stderr, -1)
	if len(all) == 0 {
		return -1
	}
	return all[len(all)-1][2]
}

// Crash reads the child's last words.
func (d *Death) Crash() Crash {
	start := crashStart(d.Stderr)
	if start < 0 {
		return Crash{}
	}
	var crash Crash
	crash.Headline, _, _ = strings.Cut(d.Stderr[start:], "\n")
	stacks := goroutine.Split(d.Stderr[start:], -1)[1:]
	if !crash.Deadlock() {
		stacks = stacks[:min(1, len(stacks))] // the other goroutines only stood by
	}
	if frame := studentFrame.FindStringSubmatch(strings.Join(stacks, "\n")); frame != nil {
		crash.Site.File = frame[1]
		crash.Site.Line, _ = strconv.Atoi(frame[2]) // at most nine digits
	}
	return crash
}

// Deadlock reports whether no goroutine was left that could run.
func (c Crash) Deadlock() bool { return c.fatal("deadlock!") }

// StackOverflow reports whether a goroutine's stack reached its limit.
func (c Crash) StackOverflow() bool { return c.fatal("stack overflow") }

// OutOfMemory reports whether the system refused an allocation.
func (c Crash) OutOfMemory() bool {
	return c.fatal("out of memory") || c.fatal("cannot allocate memory")
}

func (c Crash) fatal(words string) bool {
	return strings.HasPrefix(c.Headline, "fatal error: ") && strings.Contains(c.Headline, words)
}
