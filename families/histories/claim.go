package histories

import (
	"fmt"
	"strings"

	"lockstep/checker/history"
	"lockstep/checker/historyfile"
)

// claim is one thing that must be true of an answer, with what the judge has found.
type claim struct {
	subject    string
	transcript *historyfile.Transcript
	condition  historyfile.Condition
	wanted     history.Verdict
	historyfile.Judgement
}

func (c claim) fact() string {
	verb := map[history.Verdict]string{history.Holds: "is", history.Violated: "is not"}[c.Verdict]
	return c.subject + " " + verb + " " + c.condition.Adjective
}

// reason says what was found, whether that is what was asked for, and why it is so.
func (c claim) reason() string {
	text := "Wrong: " + c.fact() + "."
	if c.Verdict == c.wanted {
		text = "Right: " + c.fact() + "."
	}
	if c.Verdict == history.Violated {
		return text + " " + c.Message
	}
	if len(c.Calls) == 0 {
		return text + " No call has returned a result that could be wrong."
	}
	return text + " " + c.condition.Proof + ":" + listed(c.Calls)
}

func listed(rows []historyfile.Row) string {
	var text strings.Builder
	for _, row := range rows {
		if fmt.Fprintf(&text, "\n  %s %s (%s)", row.Thread, row.Call, row.Lines); row.Why != "" {
			text.WriteString(", since " + row.Why)
		}
	}
	return text.String()
}
