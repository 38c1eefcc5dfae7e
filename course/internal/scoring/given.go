package scoring

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/internal/english"
)

// Given is a total that export --final has given, and what has happened to it since.
type Given struct {
	*gradebook.Final
	events    []string // on this assignment
	elsewhere []string // decisions on the student's other assignments
	closed    bool     // it takes no more slip days
}

// given gives nil if no total has been given as final.
func (c *Calculator) given(set *config.Assignment, record gradebook.Record) *Given {
	final := record.Finals[set.ID]
	if final == nil {
		return nil
	}
	g := &Given{Final: final}
	for _, d := range decisionsSince(record, final.Revision) {
		event := fmt.Sprintf("%s %s %s (%s)", d.Who, d.what, d.target, cmp.Or(d.Why, "for a team mate"))
		if d.target == set.ID || set.Has(d.target) {
			g.events = append(g.events, event)
		} else {
			g.elsewhere = append(g.elsewhere, event)
		}
	}
	for _, e := range set.Exercises {
		if j := c.ledger.Judging(e.ID); j != nil && j.ID > final.Revision && j.Who != "" {
			g.events = append(g.events, j.Who+" ran a regrade")
		}
	}
	for _, e := range set.Exercises {
		if slices.ContainsFunc(record.Submissions[e.ID], func(s *gradebook.Submission) bool { return s.ID > final.Revision }) {
			g.events = append(g.events, "work on "+e.ID+" was recorded")
		}
	}
	if slices.ContainsFunc(record.Answers, func(a *gradebook.Answer) bool { return a.Assignment == set.ID && a.ID > final.Revision }) {
		g.events = append(g.events, "a written answer was recorded")
	}
	if p := c.ledger.LastCorrection(set.ID); p != nil && p.ID > final.Revision {
		g.events = append(g.events, fmt.Sprintf("%s corrected the %ss of %s", p.Who, p.Kind, set.ID))
	}
	g.events = slices.Compact(g.events)
	return g
}

// decision is one of any kind. Its target is an assignment or an exercise.
type decision struct {
	id           int64
	what, target string
	gradebook.Decision
}

func decisionsSince(record gradebook.Record, revision int64) (all []decision) {
	for _, e := range record.Extensions {
		what := "gave an extension on"
		if e.Due.IsZero() && e.Days == 0 {
			what = "withdrew the extension on"
		}
		all = append(all, decision{e.ID, what, e.Assignment, e.Decision})
	}
	for _, o := range record.Overrides {
		what := "made an override of"
		if o.Score == nil {
			what = "withdrew the override of"
		}
		all = append(all, decision{o.ID, what, o.Target, o.Decision})
	}
	for _, e := range record.Excusals {
		what := "excused the student from"
		if !e.Excused {
			what = "withdrew the excusal from"
		}
		all = append(all, decision{e.ID, what, e.Assignment, e.Decision})
	}
	for _, m := range record.Marks {
		all = append(all, decision{m.ID, "changed a mark on", m.Assignment, gradebook.Decision{Who: m.Who, Why: m.Item, At: m.At}})
	}
	for id, submissions := range record.Submissions {
		for _, s := range submissions {
			for _, r := range s.Redatings {
				all = append(all, decision{r.ID, "corrected the time of", id, r.Decision})
			}
		}
	}
	all = slices.DeleteFunc(all, func(d decision) bool { return d.id <= revision })
	slices.SortFunc(all, func(a, b decision) int { return cmp.Compare(a.id, b.id) })
	return all
}

func (g *Given) eventful() bool { return len(g.events)+len(g.elsewhere) > 0 }

func (a *Assignment) isAsGiven() bool {
	if a.Excusal != nil {
		return a.Given.Excused()
	}
	return a.Score != nil && *a.Score == a.Given.Score && a.MaxScore == a.Given.OutOf
}

// Change says how a total that was given as final has changed, and why. It is empty if none has.
func (a *Assignment) Change() string {
	g := a.Given
	if g == nil || a.isAsGiven() {
		return ""
	}
	causes := slices.Clone(g.events)
	if a.MaxScore != g.OutOf && !g.Excused() {
		causes = append(causes, "its points were changed")
	}
	if a.SlipDays != g.SlipDays && len(causes) == 0 {
		causes = append(slices.Clone(g.elsewhere), fmt.Sprintf("its slip days went from %d to %d", g.SlipDays, a.SlipDays))
	}
	switch {
	case len(causes) > 0:
	case a.Score == nil:
		causes = a.Doubts
	default:
		causes = []string{"its terms in " + config.File + " were changed"}
	}
	now := "blank"
	if a.Score != nil {
		now = english.Points(a.Score) + " of " + english.Points(&a.MaxScore)
	} else if a.Excusal != nil {
		now = string(Excused)
	}
	was := "at " + english.Points(&g.Score) + " of " + english.Points(&g.OutOf)
	if g.Excused() {
		was = "as " + string(Excused)
	}
	return fmt.Sprintf("was final %s, and is now %s, after %s", was, now, strings.Join(causes, "; "))
}

// ToRecord gives what the gradebook must be told when a's total is given as final, or nil if it
// knows that already. Revision is that of the ledger which a comes from.
func (a *Assignment) ToRecord(c *config.Course, student string, revision int64, now time.Time) *gradebook.Final {
	if a.Excusal != nil && a.Given != nil && !a.Given.Excused() {
		return &gradebook.Final{Student: student, Assignment: a.ID, OutOf: gradebook.ExcusedOutOf, Revision: revision, At: now}
	}
	allowance := a.SlipDaysAllowed(c.SlipDays)
	if g := a.Given; a.Score == nil || g != nil && a.isAsGiven() && !g.eventful() && a.SlipDays == g.SlipDays && allowance == g.Allowance {
		return nil
	}
	return &gradebook.Final{
		Student: student, Assignment: a.ID, Score: *a.Score, OutOf: a.MaxScore,
		SlipDays: a.SlipDays, Allowance: allowance, Revision: revision, At: now,
	}
}
