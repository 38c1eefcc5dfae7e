package scoresheet

import (
	"io"
	"strings"
	"time"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
)

func (s Statement) writeUnread(out io.Writer, a *scoring.Assignment) {
	for _, u := range a.Unread {
		when, state := "at "+s.Course.Format(u.At), "It can no longer change the total"
		if u.Undated {
			when = "at a time that nobody vouches for"
		}
		if u.Outcome != "" {
			state = "It was " + string(u.Outcome)
		} else if len(u.Holds) > 0 {
			state = "It might be " + strings.Join(u.Holds, " or ")
		}
		say(out, "  Handed in %s: %s. %s.", when, u.Summary(), state)
	}
}

type unread struct {
	Code      string    `json:"code"`
	Summary   string    `json:"summary"`
	Exercises []string  `json:"exercises"`
	At        time.Time `json:"at,omitzero"`
	Holds     []string  `json:"holds,omitempty"`
	Rulings   []ruling  `json:"rulings,omitempty"`
}

type ruling struct {
	Outcome gradebook.Outcome `json:"outcome"`
	decision
}

func unreadData(u scoring.Unread, zone *time.Location) unread {
	data := unread{Code: u.Code, Summary: u.Summary(), Exercises: u.Exercises, Holds: u.Holds}
	if !u.Undated {
		data.At = u.At.In(zone)
	}
	for _, r := range u.Rulings {
		data.Rulings = append(data.Rulings, ruling{r.Outcome, decision{r.Who, r.Why, r.At.In(zone)}})
	}
	return data
}
