package toolchain

import (
	"bytes"
	"context"
	"regexp"
	"sync"
)

// With an empty cache, the first build compiles Go's runtime and our engines, which takes some twenty
// times as long as any later one. The first with the race detector does it all again.

// coldStart is what a toolchain knows of that.
type coldStart struct {
	seen   chan struct{}
	notice func() // closes seen
	// A turn holds one value until a build has ended, and is closed from then on. The key is Race.
	turns map[bool]chan struct{}
}

func newColdStart() *coldStart {
	c := &coldStart{seen: make(chan struct{}), turns: map[bool]chan struct{}{}}
	c.notice = sync.OnceFunc(func() { close(c.seen) })
	for _, race := range []bool{false, true} {
		c.turns[race] = make(chan struct{}, 1)
		c.turns[race] <- struct{}{}
	}
	return c
}

// Cold is closed once the build of a child has had to compile the runtime or the checker.
func (t *Toolchain) Cold() <-chan struct{} { return t.cold.seen }

// takeTurn lets the first build of a kind run alone, since go commands side by side would each compile
// all that the cache lacks. One that is cancelled hands its turn on.
func (c *coldStart) takeTurn(ctx context.Context, race bool) (done func(), err error) {
	select {
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	case _, first := <-c.turns[race]:
		return func() {
			if first && ctx.Err() != nil {
				c.turns[race] <- struct{}{}
			} else if first {
				close(c.turns[race])
			}
		}, nil
	}
}

// complaints is the standard error of a go command, without the packages that -v names as it begins them.
type complaints struct {
	text, line []byte
	cold       *coldStart
}

var packageLine = regexp.MustCompile(`^([\w./-]+)\r?\n$`)

func (c *complaints) Write(p []byte) (int, error) {
	for part := range bytes.Lines(p) {
		if c.line = append(c.line, part...); !bytes.HasSuffix(part, []byte("\n")) {
			break
		}
		if match := packageLine.FindSubmatch(c.line); match == nil {
			c.text = append(c.text, c.line...)
		} else if name := string(match[1]); name == "runtime" || name == "lockstep/checker" {
			c.cold.notice()
		}
		c.line = c.line[:0]
	}
	return len(p), nil
}

func (c *complaints) Bytes() []byte { return bytes.TrimSpace(append(c.text, c.line...)) }
