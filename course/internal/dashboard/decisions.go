package dashboard

import (
	"cmp"
	"maps"
	"net/url"
	"strconv"
	"time"

	"lockstep/course/internal/scoring"
	"lockstep/course/internal/staff"
)

// choices is what the forms for deciding on one student's assignment need.
type choices struct {
	frame
	Assignment *scoring.Assignment
}

// ChoicesOn prepares those forms.
func (f frame) ChoicesOn(a *scoring.Assignment) choices { return choices{f, a} }

// Overridden reports whether there is an override to withdraw.
func (c choices) Overridden() bool {
	for _, e := range c.Assignment.Work {
		if e.Override != nil {
			return true
		}
	}
	return c.Assignment.Override != nil
}

// decisions adds the forms of [choices] to a page's own.
func (d *dashboard) decisions(own actions) actions {
	all := actions{}
	maps.Copy(all, own)
	for do, decide := range map[string]func(s sent, student string) error{"override": override, "extend": extend, "excuse": excuse} {
		all[do] = func(s sent) (string, error) {
			student, err := d.enrolled(s)
			if err != nil {
				return "", err
			}
			return withoutToken(s.Request) + "#" + url.PathEscape(s.subject), decide(s, student)
		}
	}
	return all
}

// enrolled gives the student whose page a form came from.
func (d *dashboard) enrolled(s sent) (string, error) {
	id := cmp.Or(s.URL.Query().Get("student"), s.URL.Query().Get("id"))
	_, students := d.Class()
	if _, found := studentWith(students, id); !found {
		return "", refuse("the roster has no student with the id %q", id)
	}
	return id, nil
}

func override(s sent, student string) error {
	var score *float64
	if !s.withdraws() {
		typed, err := staff.ParseScore(s.field("score"))
		if err != nil {
			return err
		}
		score = &typed
	}
	return s.member.Override(s.Context(), student, cmp.Or(s.field("target"), s.subject), score, s.field("why"))
}

func extend(s sent, student string) (err error) {
	var until time.Time
	var days int
	switch typedDays, typedTime := s.field("days"), s.field("until"); {
	case s.withdraws():
	case (typedDays == "") == (typedTime == ""):
		return refuse("give either a number of days or a new due date")
	case typedTime != "":
		if until, err = s.member.Course.ParseDeadline(typedTime); err != nil {
			return refuse("%v", err)
		}
	default:
		if days, err = strconv.Atoi(typedDays); err != nil || days < 1 {
			return refuse("%q is no number of days; give a whole number from 1", typedDays)
		}
	}
	return s.member.Extend(s.Context(), student, s.subject, until, days, s.field("why"))
}

func excuse(s sent, student string) error {
	return s.member.Excuse(s.Context(), student, s.subject, !s.withdraws(), s.field("why"))
}

func release(s sent) (string, error) {
	return withoutToken(s.Request), s.member.Release(s.Context(), s.subject, !s.withdraws())
}
