package program

import (
	"regexp"
	"runtime"
	"runtime/metrics"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/checker/testjob"
)

// watch notices when a program gets out of the scheduler's control. The standard library is not
// rewritten, so a call into it may really block, or start real goroutines, which are strangers here.
type watch struct {
	lost  func(testjob.Result)
	beats atomic.Uint64
	known int // strangers, as the test began; 0 at other times
}

func strangers() int { return runtime.NumGoroutine() - sched.Coroutines() }

func (w *watch) countStrangers()  { w.known = strangers() }
func (w *watch) forgetStrangers() { w.known = 0 }

// check must come before the scheduler acts on a hook, since a stranger may be the one that calls it.
func (w *watch) check() {
	w.beats.Add(1)
	if w.known > 0 && strangers() > w.known {
		w.giveUp()
	}
}

func (w *watch) giveUp() {
	all := goroutines()
	starter := "The standard library"
	for _, g := range all {
		if !g.ours && g.creator != "" && !strings.HasPrefix(g.creator, checkerPath) {
			starter = g.creator
			break
		}
	}
	w.lost(testjob.Uncontrolled(mover(all).site, starter+" has started a goroutine that the scheduler does not control."))
}

// start also gives up on a heap that outgrows mostHeap, while the line can still be told. Where giving up
// costs marks it is patient: it leaves memory to the grader's own limit, and waits out a stalled disk.
func (w *watch) start(pulse func(), lost func(testjob.Result), patient bool) {
	const interval = 100 * time.Millisecond
	longSystemCall := int(3 * time.Second / interval)
	if patient {
		longSystemCall = int(time.Minute / interval)
	}
	w.lost = lost
	go func() {
		var last [2]uint64
		for still := 0; ; {
			time.Sleep(interval)
			if !patient && liveHeap() > mostHeap {
				lost(testjob.Uncontrolled(mover(goroutines()).site, "It needs more than 1.5 GB under the scheduler, which keeps all that a schedule touches."))
			}
			if now := [2]uint64{w.beats.Load(), sched.Pulse()}; now != last {
				last, still = now, 0
				pulse()
				continue
			}
			still++
			if g := mover(goroutines()); parked.MatchString(g.state) || strings.HasPrefix(g.state, "syscall") && still > longSystemCall {
				lost(testjob.Uncontrolled(g.site, "It blocks in "+g.callee+", where the scheduler has no control."))
			}
		}
	}()
}

const mostHeap = 3 << 29

func liveHeap() uint64 {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64()
}

// locking matches the functions of the standard library that call their user's code under a lock.
var locking = regexp.MustCompile(`^(log|log/slog|database/sql|encoding/gob|crypto/tls)\.\(`)

// lockingCaller names such a function on a stack, if there is one. What looks like a race below it may be none.
func lockingCaller(stack []uintptr) string {
	for frames, more := runtime.CallersFrames(stack), true; more; {
		var f runtime.Frame
		if f, more = frames.Next(); locking.MatchString(f.Function) {
			return f.Function
		}
	}
	return ""
}

// uncontrolled words the latest run, whose verdict is [failure.Limit].
func (p *Program) uncontrolled() testjob.Result {
	fault := p.run.Fault()
	switch fault.Kind {
	case failure.Race:
		fault.Message = "Two goroutines come here through " + lockingCaller(fault.Race.Stack) + ", whose lock the scheduler cannot see."
	case failure.Assertion:
		fault = *p.run.Doubts().Misled
	default:
	}
	return testjob.Uncontrolled(fault.Site, fault.Message)
}

// goroutine is one in the runtime's dump.
type goroutine struct {
	state   string
	ours    bool         // it runs a thread
	site    failure.Site // its innermost line of the module's
	callee  string       // the function that this line calls
	creator string
}

var (
	parked    = regexp.MustCompile(`^(IO wait|chan |select|sync\.|sleep)`)
	stateLine = regexp.MustCompile(`^goroutine \d+ .*?\[(.*)\]:`)
	siteLine  = regexp.MustCompile(regexp.QuoteMeta(failure.SourceRoot) + `(.+):(\d+)`)
)

// mover finds the goroutine of the running thread.
func mover(all []goroutine) goroutine {
	for _, g := range all {
		if g.ours && !strings.HasPrefix(g.state, "coroutine") {
			return g
		}
	}
	return goroutine{}
}

func goroutines() (all []goroutine) {
	var dump []byte
	for size := 1 << 16; len(dump) == cap(dump); size *= 4 {
		dump = make([]byte, size)
		dump = dump[:runtime.Stack(dump, true)]
	}
	for text := range strings.SplitSeq(string(dump), "\n\n") {
		state := stateLine.FindStringSubmatch(text)
		if state == nil {
			continue
		}
		g := goroutine{state: state[1], ours: strings.Contains(text, checkerPath+"sched.(*Thread).runBody")}
		lines := strings.Split(text, "\n")[1:] // a function, its file and line, and so on
		for i := 0; i+1 < len(lines); i += 2 {
			if creator, ok := strings.CutPrefix(lines[i], "created by "); ok {
				g.creator, _, _ = strings.Cut(creator, " ")
			} else if site := siteLine.FindStringSubmatch(lines[i+1]); site != nil && g.site.File == "" {
				g.site.File = site[1]
				g.site.Line, _ = strconv.Atoi(site[2])
			} else if g.site.File == "" && !strings.HasPrefix(lines[i], checkerPath) && !strings.HasPrefix(lines[i], "iter.") {
				g.callee = lines[i][:max(strings.LastIndex(lines[i], "("), 0)]
			}
		}
		all = append(all, g)
	}
	return all
}
