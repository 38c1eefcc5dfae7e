package failure

import (
	"cmp"
	"fmt"
	"path"
	"strings"
)

// Brief prints a site for a message, as in "queue.go:21".
func (s Site) Brief() string {
	if s.File == "" {
		return "an unknown line"
	}
	return fmt.Sprintf("%s:%d", path.Base(s.File), s.Line)
}

// Sentence gives text a capital and a full stop.
func Sentence(text string) string {
	return strings.ToUpper(text[:1]) + strings.TrimSuffix(text[1:], ".") + "."
}

// Text tells the whole failure, with a line for each row of its trace.
func (f *Failure) Text() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s: %s\n", cmp.Or(f.Title, string(f.Kind)), f.Message)
	if f.Trace != nil {
		if f.Trace.Host != "" {
			fmt.Fprintf(&text, "  where %s\n", f.Trace.Host)
		}
		for _, e := range f.Trace.Events {
			prefix := map[EventKind]string{EventReturn: "returns ", EventStep: "  ", EventNote: "  ", EventPrint: "  prints: "}[e.Kind]
			fmt.Fprintf(&text, "  %s: %s\n", f.Trace.Threads[e.Thread], strings.TrimRight(prefix+e.Text, " "))
		}
	}
	if f.Replay != "" {
		fmt.Fprintf(&text, "replay: %s\n", f.Replay)
	}
	return text.String()
}
