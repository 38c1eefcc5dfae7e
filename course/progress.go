package course

import (
	"fmt"
	"io"
	"strings"
	"time"

	"lockstep/course/internal/queue"
	"lockstep/grader"
	"lockstep/grader/render"
	"lockstep/internal/tty"
)

const (
	eraseLine = "\r\x1b[K"
	barWidth  = 24
	logEvery  = 30 * time.Second
)

// progress is a bar on a terminal, and elsewhere a line now and then.
type progress struct {
	out      io.Writer
	terminal render.Terminal
	filed    int // reports in the book at the start; -1 until known
	last     string
	logged   time.Time
}

func startProgress(out io.Writer) *progress {
	return &progress{out: out, terminal: render.Detect(out), filed: -1, logged: time.Now()}
}

func (p *progress) show(fetched, students int, state queue.State) {
	if p.filed < 0 {
		p.filed = state.Filed
	}
	done, left := state.Filed-p.filed, state.Checks+state.Benches
	text := fmt.Sprintf("%d done, %d to check, %d to time", done, state.Checks, state.Benches)
	share := float64(done) / float64(max(1, done+left))
	if fetched < students {
		text, share = fmt.Sprintf("fetched %d of %d, %s", fetched, students, text), share*float64(fetched)/float64(students)
	}
	if left > 0 && state.Slots == 0 && len(state.Workers) > 0 {
		text += "; no worker is version " + grader.Version()
	} else if left > 0 && state.Slots == 0 {
		text += "; waiting for a worker"
	}
	switch {
	case p.terminal.Colour && text != p.last:
		filled := int(share * barWidth)
		line := strings.Repeat("█", filled) + strings.Repeat("░", barWidth-filled) + " " + text
		fmt.Fprint(p.out, eraseLine+tty.Cut(line, p.terminal.Width-1)) // a line that wraps cannot be erased
		p.last = text
	case !p.terminal.Colour && time.Since(p.logged) > logEvery:
		fmt.Fprintln(p.out, text)
		p.logged = time.Now()
	}
}

func (p *progress) stop() {
	if p.last != "" {
		fmt.Fprint(p.out, eraseLine)
	}
}
