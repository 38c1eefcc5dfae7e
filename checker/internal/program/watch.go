package program

import (
	"regexp"
	"runtime"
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

func (w *watch) start(pulse func(), lost func(testjob.Result)) {
	const interval, longSystemCall = 100 * time.Millisecond, 30 // intervals
	w.lost = lost
	go func() {
		var last [2]uint64
		for still := 0; ; {
			time.Sleep(interval)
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
	dump := make([]byte, 16<<20)
	for text := range strings.SplitSeq(string(dump[:runtime.Stack(dump, true)]), "\n\n") {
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
