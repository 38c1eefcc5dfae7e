// Package histories is the family of exercises in which the student types a history that meets one
// consistency condition and breaks another. The judge is that of `lockstep history`.
package histories

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/history"
	"lockstep/checker/historyfile"
	"lockstep/families"
)

// maxCalls is twice what any example needs. Up to there, no history is too hard to decide.
const maxCalls = historyfile.SureCalls

type options struct {
	Meets  string `json:"meets"`
	Breaks string `json:"breaks"`
	Alone  bool   `json:"alone"` // each object meets its condition alone, and the whole breaks the other
}

// question is what an exercise asks of a history.
type question struct {
	meets, breaks historyfile.Condition
	alone         bool
}

// Bind grades the history that newHistory gives.
func Bind[S ~string](newHistory func() S) families.Family {
	return families.With(func(o options) families.Family {
		return families.Family{Answer: func() (*failure.Failure, bool, error) {
			meets, meetsErr := historyfile.ConditionNamed(o.Meets)
			breaks, breaksErr := historyfile.ConditionNamed(o.Breaks)
			if err := cmp.Or(meetsErr, breaksErr); err != nil {
				return nil, false, fmt.Errorf(`the [options] must give "meets" and "breaks": %w`, err)
			}
			text, finding := checker.Evaluate("history", newHistory)
			if finding != nil {
				return finding, false, nil
			}
			// People count lines from the first that has text, not from the quote before it.
			return question{meets, breaks, o.Alone}.grade(strings.TrimSpace(string(text)))
		}}
	})
}

func (q question) String() string {
	if q.alone {
		return fmt.Sprintf("%s for each object alone, and not %s as a whole", q.meets.Adjective, q.breaks.Adjective)
	}
	return q.meets.Adjective + " and not " + q.breaks.Adjective
}

func (q question) grade(text string) (shown *failure.Failure, right bool, err error) {
	t, err := historyfile.Parse([]byte(text))
	if err != nil {
		return unreadable(text, err), false, nil
	}
	if t.Len() > maxCalls {
		return &failure.Failure{Kind: failure.Limit, Title: "too many calls", Message: fmt.Sprintf(
			"Your history has %d calls, and the limit is %d. Six are enough: leave out those that your example does not need.", t.Len(), maxCalls)}, false, nil
	}
	claims := q.claims(t)
	var reasons []string
	var marked []historyfile.Row
	for i := range claims {
		c := &claims[i]
		if c.Judgement, err = c.condition.Judge(c.transcript); err != nil {
			return unreadable(text, err), false, nil
		} else if c.Verdict == history.Undecided { // our fault, so no score
			return nil, false, fmt.Errorf("the judge cannot decide whether %s is %s", c.subject, c.condition.Adjective)
		}
		if reasons = append(reasons, c.reason()); c.Verdict == history.Violated && marked == nil {
			marked = c.Calls
		}
	}
	shown = &failure.Failure{
		Kind: failure.Consistency, Title: "your history is " + q.String(), Message: strings.Join(reasons, "\n\n"), Trace: t.Trace(marked),
	}
	wrong := slices.IndexFunc(claims, func(c claim) bool { return c.Verdict != c.wanted })
	if wrong < 0 {
		return shown, true, nil
	}
	shown.Kind, shown.Title, shown.Message = failure.Result, claims[wrong].fact(), fmt.Sprintf("It must be %s.\n\n%s", q, shown.Message)
	return shown, false, nil
}

func (q question) claims(t *historyfile.Transcript) (claims []claim) {
	if q.alone {
		for name, own := range t.Alone() {
			claims = append(claims, claim{subject: "the object " + name + " alone", transcript: own, condition: q.meets, wanted: history.Holds})
		}
	} else {
		claims = append(claims, claim{subject: "your history", transcript: t, condition: q.meets, wanted: history.Holds})
	}
	return append(claims, claim{subject: "your history", transcript: t, condition: q.breaks, wanted: history.Violated})
}

// unreadable quotes the line, since its number is not the one that an editor shows.
func unreadable(text string, err error) *failure.Failure {
	message := failure.Sentence(err.Error())
	if mistake, ok := errors.AsType[*historyfile.LineError](err); ok {
		message = fmt.Sprintf("In line %d of your history: %s.", mistake.Line, mistake.Cause)
		if lines := strings.Split(text, "\n"); mistake.Line <= len(lines) {
			message += fmt.Sprintf("\n\n  %.200s", strings.TrimSpace(lines[mistake.Line-1]))
		}
	}
	return &failure.Failure{Kind: failure.Result, Title: "your history cannot be judged", Message: message}
}
