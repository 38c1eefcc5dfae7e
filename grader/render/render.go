// Package render shows a report to a person: as text for a terminal or a pipe, and as a web page.
// It sees nothing but the report, and treats all text in it as the student's, and so untrusted.
package render

import (
	"io"
	"os"
	"runtime"

	"golang.org/x/term"

	"lockstep/grader/report"
)

// Terminal says how to lay text out.
type Terminal struct {
	Width  int
	Colour bool
	// ReplayCommand is what a reader types before a token. If empty, tokens are left out.
	ReplayCommand string
	// Shown has the findings that the reader has seen, which a report leaves out.
	Shown []*report.Finding
}

const (
	pipeWidth = 100
	minWidth  = 40
)

// Detect finds out what w can show. Anything but a terminal gets plain text, 100 columns wide.
func Detect(w io.Writer) Terminal {
	file, ok := w.(*os.File)
	if !ok {
		return Terminal{Width: pipeWidth}
	}
	width, _, err := term.GetSize(int(file.Fd()))
	if err != nil {
		return Terminal{Width: pipeWidth}
	}
	if width == 0 { // a terminal that nobody has given a size
		width = pipeWidth
	}
	// The old Windows console prints escape sequences as they are; Windows Terminal obeys them.
	dumb := os.Getenv("TERM") == "dumb" || runtime.GOOS == "windows" && os.Getenv("WT_SESSION") == ""
	return Terminal{Width: max(width, minWidth), Colour: !dumb && os.Getenv("NO_COLOR") == ""}
}
