package trace

import (
	"regexp"
	"runtime"
	"slices"
	"strings"

	"lockstep/checker/failure"
)

// frame is a line of the student's that is being run.
type frame struct {
	failure.Site
	function string
}

// stack is the student's part of a call stack, innermost first.
type stack []frame

// counters is a whole call stack, as the runtime gives it.
type counters [64]uintptr

// here gives the running stack. Each different one is looked up once.
func (rec *Recorder) here() stack {
	var pcs counters
	depth := runtime.Callers(3, pcs[:])
	s, known := rec.stacks[pcs]
	if !known {
		s = stackOf(slices.Clone(pcs[:depth]))
		if rec.Title != nil {
			s = s.withoutGoStatement()
		}
		rec.stacks[pcs] = s
	}
	return s
}

// resetting matches the function that the rewriter adds after a file's last line, to run a package's
// initialisers. The student's own init functions have other names by then.
var resetting = regexp.MustCompile(`\.init\.\d+\.func\d+$`)

func stackOf(pcs []uintptr) (s stack) {
	for frames, more := runtime.CallersFrames(pcs), true; more; {
		var f runtime.Frame
		f, more = frames.Next()
		if _, file, ok := strings.Cut(f.File, failure.SourceRoot); ok && !resetting.MatchString(f.Function) {
			s = append(s, frame{failure.Site{File: file, Line: f.Line}, f.Function})
		}
	}
	return s
}

// withoutGoStatement drops the outermost frame if all it does is to call a function literal of its own.
func (s stack) withoutGoStatement() stack {
	if n := len(s); n > 1 && strings.Contains(s[n-1].function, ".func") && strings.Contains(s[n-2].function, ".func") && s[n-1].Line >= s[n-2].Line {
		return s[:n-1]
	}
	return s
}

// event is one that happens at the top of the stack.
func (s stack) event(kind failure.EventKind, text string) failure.Event {
	e := failure.Event{Kind: kind, Text: text, Site: s.site()}
	if i := slices.IndexFunc(s, func(f frame) bool { return f.Site != e.Site }); i >= 0 {
		e.Caller = s[i].Site
	}
	return e
}

func (s stack) site() failure.Site {
	if len(s) == 0 {
		return failure.Site{}
	}
	return s[0].Site
}

// within is the part of the stack from its innermost frame of a function outwards, if it has one.
func (s stack) within(function string) stack {
	if i := slices.IndexFunc(s, func(f frame) bool { return f.function == function }); i >= 0 {
		return s[i:]
	}
	return nil
}

// lowestCommon cuts each stack down to the innermost function that all of them run in.
func lowestCommon(stacks []stack) []stack {
	for _, f := range stacks[0] {
		var cut []stack
		for _, s := range stacks {
			if rest := s.within(f.function); rest != nil {
				cut = append(cut, rest)
			}
		}
		if len(cut) == len(stacks) {
			return cut
		}
	}
	return stacks
}
