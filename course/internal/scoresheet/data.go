package scoresheet

import (
	"time"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
	"lockstep/grader/report"
)

// Data is a statement as JSON. Its fields are a contract: they may be added to, never changed.
type Data struct {
	Student      string       `json:"student"`
	Name         string       `json:"name"`
	Enrolled     bool         `json:"enrolled"`
	SlipDaysLeft int          `json:"slip_days_left"`
	Assignments  []assignment `json:"assignments"`
	Term         Term         `json:"term"`
}

type scored struct {
	ID       string         `json:"id"`
	Status   scoring.Status `json:"status"`
	Score    *float64       `json:"score"`
	MaxScore float64        `json:"max_score"`
}

type assignment struct {
	scored
	Final      bool        `json:"final"`
	Doubts     []string    `json:"doubts,omitempty"`
	Changed    string      `json:"changed,omitempty"`
	Deadline   time.Time   `json:"deadline,omitzero"`
	Closes     time.Time   `json:"closes,omitzero"`
	SlipDays   int         `json:"slip_days"`
	Extensions []extension `json:"extensions,omitempty"`
	Overrides  []override  `json:"overrides,omitempty"`
	Unread     []unread    `json:"unread,omitempty"`
	Exercises  []exercise  `json:"exercises"`

	Weight    float64   `json:"weight"`
	Bonus     bool      `json:"bonus,omitempty"`
	Dropped   bool      `json:"dropped,omitempty"`
	Excusals  []excusal `json:"excusals,omitempty"`
	Team      string    `json:"team,omitempty"`
	Section   string    `json:"section,omitempty"`
	TeamMates []string  `json:"team_mates,omitempty"`
	Items     []Item    `json:"items,omitempty"`
	Answers   []answer  `json:"answers,omitempty"`
	Comments  []Comment `json:"comments,omitempty"`
	Released  bool      `json:"marks_released,omitempty"`
}

type excusal struct {
	Excused bool `json:"excused"`
	decision
}

type decision struct {
	By     string    `json:"by"`
	Reason string    `json:"reason"`
	At     time.Time `json:"at"`
}

type extension struct {
	Until time.Time `json:"until,omitzero"`
	Days  int       `json:"days,omitempty"`
	decision
}

type override struct {
	Target string   `json:"target"`
	Score  *float64 `json:"score"`
	OutOf  float64  `json:"out_of,omitempty"`
	decision
}

type exercise struct {
	scored
	Inconclusive bool         `json:"inconclusive,omitempty"`
	Submissions  []submission `json:"submissions"`
}

type submission struct {
	At          time.Time       `json:"at"`
	Clock       gradebook.Clock `json:"clock"`
	Origin      string          `json:"origin"`
	Commit      string          `json:"commit,omitempty"`
	Source      string          `json:"source"`
	Version     string          `json:"version,omitempty"`
	Status      scoring.Status  `json:"status"`
	Counts      bool            `json:"counts"`
	DaysLate    int             `json:"days_late"`
	TooLate     bool            `json:"too_late,omitempty"`
	Provisional bool            `json:"provisional,omitempty"`
	Kept        bool            `json:"kept,omitempty"`
	Flag        *report.Flag    `json:"flag,omitempty"`
	Earned      *float64        `json:"earned"`
	Penalty     float64         `json:"penalty_percent"`
	Score       *float64        `json:"score"`
	Redatings   []redating      `json:"redatings,omitempty"`
}

type redating struct {
	Was time.Time `json:"was"`
	Now time.Time `json:"now"`
	decision
}

// Data gives the statement as plain data, with times in the course's zone.
func (s Statement) Data() Data {
	d := Data{Student: s.Student.ID, Name: s.Student.Name, Enrolled: !s.Left, SlipDaysLeft: s.Term.SlipDaysLeft, Term: Term(s.Term.Total)}
	zone := s.Course.Zone
	for i := range s.Term.Assignments {
		a := &s.Term.Assignments[i]
		data := assignment{
			scored: scored{a.ID, a.Status, a.Score, a.MaxScore}, Final: a.Final(), Doubts: a.Doubts, Changed: a.Change(),
			Deadline: a.Deadline.In(zone), Closes: a.Closes.In(zone), SlipDays: a.SlipDays,
			Weight: a.Weighs(), Bonus: a.Bonus, Dropped: a.Dropped, Team: a.Team, Section: a.Section, TeamMates: a.TeamMates,
			Items: Items(a, zone), Answers: answers(a, zone), Comments: Comments(a, zone), Released: a.MarksReleased != nil,
		}
		for _, e := range s.excusalsOf(a) {
			data.Excusals = append(data.Excusals, excusal{e.Excused, decision{e.Who, e.Why, e.At.In(zone)}})
		}
		for _, e := range s.extensionsOf(a) {
			data.Extensions = append(data.Extensions, extension{e.Due.In(zone), e.Days, decision{e.Who, e.Why, e.At.In(zone)}})
		}
		for _, o := range s.overridesOf(a) {
			data.Overrides = append(data.Overrides, override{o.Target, o.Score, o.OutOf, decision{o.Who, o.Why, o.At.In(zone)}})
		}
		for _, u := range a.Unread {
			data.Unread = append(data.Unread, unreadData(u, zone))
		}
		for i := range a.Work {
			data.Exercises = append(data.Exercises, exerciseData(a, &a.Work[i], zone))
		}
		d.Assignments = append(d.Assignments, data)
	}
	return d
}

func exerciseData(a *scoring.Assignment, e *scoring.Exercise, zone *time.Location) exercise {
	data := exercise{scored{e.ID, e.Status, e.Score, e.MaxScore}, a.Inconclusive(e), make([]submission, len(e.Submissions))}
	for i := range e.Submissions {
		s := &e.Submissions[i]
		row := submission{
			At: s.At.In(zone), Clock: s.Clock, Origin: s.Origin, Commit: s.Commit, Source: s.Source, Status: s.Status,
			Counts: s == e.Counted, DaysLate: s.DaysLate, TooLate: s.TooLate, Provisional: s.Provisional, Kept: s.Kept, Penalty: s.Penalty,
		}
		if row.Earned, row.Score = earnings(s); s.Report != nil {
			row.Version, row.Flag = s.Report.Basis.Version, s.Report.Flag()
		}
		for _, r := range s.Redatings {
			row.Redatings = append(row.Redatings, redating{r.Was.In(zone), r.Now.In(zone), decision{r.Who, r.Why, r.At.In(zone)}})
		}
		data.Submissions[i] = row
	}
	return data
}
