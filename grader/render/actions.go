package render

import (
	"crypto/rand"
	"fmt"
	"io"
	"path"
	"strings"

	"lockstep/grader/report"
)

// GitHub Actions' limits for one step.
const (
	SummaryLimit    = 1 << 20
	mostAnnotations = 10
	messageLimit    = 4096
	titleLimit      = 255
)

var (
	// A runner obeys "##[" anywhere in a line.
	messageEscapes  = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", "##[", "## [")
	propertyEscapes = strings.NewReplacer(":", "%3A", ",", "%2C")
)

// Actions writes r for the log of a GitHub Actions job: the text, during which the runner obeys no
// command, and then an annotation for each finding. folder is the submission's, in its repository.
func (t Terminal) Actions(w io.Writer, r report.Report, folder string) error {
	var log strings.Builder
	resume := rand.Text()
	fmt.Fprintf(&log, "::stop-commands::%s\n", resume)
	if err := t.Report(&log, r); err != nil {
		return err
	}
	fmt.Fprintf(&log, "::%s::\n", resume)
	property := func(text string) string { return propertyEscapes.Replace(messageEscapes.Replace(text)) }
	annotations := Annotations(r)
	for _, a := range annotations[:min(len(annotations), mostAnnotations)] {
		log.WriteString("::error ")
		if a.File != "" {
			fmt.Fprintf(&log, "file=%s,line=%d,", property(path.Join(folder, a.File)), max(a.Line, 1))
		}
		fmt.Fprintf(&log, "title=%s::%s\n", property(Cut(a.Title, titleLimit)), messageEscapes.Replace(Cut(a.Message, messageLimit)))
	}
	_, err := io.WriteString(w, log.String())
	return err
}
