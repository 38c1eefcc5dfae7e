package console

import (
	"fmt"
	"io"

	"lockstep/grader"
	"lockstep/internal/exercise"
	"lockstep/internal/tty"
)

// mentionLayout tells of work that is not in its place, and reports whether any of it went unread.
func mentionLayout(stderr io.Writer, layout grader.Layout, exercises []exercise.Exercise) (unread bool) {
	for _, e := range exercises {
		if found := layout.Found[e.ID]; layout.Moved(e) && found.Path != e.ID {
			fmt.Fprintf(stderr, "%s is read from %q. Findings name its files as if they lay in %[1]s/.\n", e.ID, tty.Line(found.Path))
		}
		unread = unread || layout.UnreadFor(e) != nil
	}
	return unread
}
