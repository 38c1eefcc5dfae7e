package source

import (
	"errors"
	"fmt"
	"strings"

	"lockstep/grader/report"
)

// ErrMissing is returned for a folder that is absent or holds no Go file.
var ErrMissing = errors.New("no Go files")

// Fault is an error that is the student's to mend. Every other error is ours or the machine's.
type Fault struct{ Finding report.Finding } //nolint:errname // it is a verdict, carried as an error

func (f *Fault) Error() string {
	return fmt.Sprintf("%s:%d: %s", f.Finding.File, f.Finding.Line, f.Finding.Message)
}

func fault(kind report.Kind, title string, at report.Site, format string, args ...any) *Fault {
	return &Fault{report.Finding{Kind: kind, Title: title, Site: at, Message: fmt.Sprintf(format, args...)}}
}

// complaint is one message of the parser or the type checker.
type complaint struct {
	at   report.Site
	text string
}

const maxComplaints = 5

// compileFault points at the first complaint and lists a few of those that follow.
func compileFault(title string, complaints []complaint) *Fault {
	lines := []string{complaints[0].text}
	for _, c := range complaints[1:min(len(complaints), maxComplaints)] {
		lines = append(lines, fmt.Sprintf("%s:%d: %s", c.at.File, c.at.Line, c.text))
	}
	if more := len(complaints) - maxComplaints; more > 0 {
		lines = append(lines, fmt.Sprintf("(and %d more)", more))
	}
	return fault(report.KindBuild, title, complaints[0].at, "%s", strings.Join(lines, "\n"))
}
