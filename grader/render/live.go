package render

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"lockstep/internal/exercise"
	"lockstep/internal/tty"
)

const (
	frameTime = 100 * time.Millisecond
	eraseLine = "\r\x1b[K"
)

var spinner = []rune("⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏")

// Live is one line on a terminal that shows what is being graded. Its methods may be called from
// any goroutine.
type Live struct {
	stop    chan struct{}
	drawing sync.WaitGroup

	mu          sync.Mutex
	running     map[string]string // by exercise
	done, total int
}

// StartLive shows the progress of some exercises until Stop. Without colour, it shows nothing.
func (t Terminal) StartLive(w io.Writer, exercises int) *Live {
	l := &Live{stop: make(chan struct{}), running: map[string]string{}, total: exercises}
	if t.Colour {
		l.drawing.Go(func() { l.draw(w, t.Width) })
	}
	return l
}

// Running notes that a check has spent a fraction of its budget.
func (l *Live) Running(id string, check exercise.Check, fraction float64) {
	text := id + " " + string(check)
	if fraction > 0 {
		text += fmt.Sprintf(" %.0f%%", 100*min(fraction, 1))
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.running[id] = text
}

// Done notes that an exercise has its result.
func (l *Live) Done(id string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	delete(l.running, id)
	l.done++
}

// Stop erases the line. Nothing is written after it returns.
func (l *Live) Stop() {
	close(l.stop)
	l.drawing.Wait()
}

func (l *Live) draw(w io.Writer, screen int) {
	ticker := time.NewTicker(frameTime)
	defer ticker.Stop()
	defer fmt.Fprint(w, eraseLine)
	for frame := 0; ; frame++ {
		// A line that wraps cannot be erased.
		fmt.Fprint(w, eraseLine+tty.Cut(string(spinner[frame%len(spinner)])+" "+l.status(), screen-1))
		select {
		case <-l.stop:
			return
		case <-ticker.C:
		}
	}
}

func (l *Live) status() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	text := strings.Join(slices.Sorted(maps.Values(l.running)), " · ")
	if l.total > 1 {
		return fmt.Sprintf("%d/%d  %s", l.done, l.total, text)
	}
	return text
}
