package scoring

import (
	"cmp"
	"slices"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
)

// Dates is when an assignment is due for one student.
type Dates struct {
	Set       *config.Assignment   // with their section's due date; in a team, that of the last section
	Section   string               // the section whose date that is, if it is not the class's
	Extension *gradebook.Extension // in a team, the longest of any member's
	Window
}

// DatesOf gives a student's dates.
func DatesOf(c *config.Course, l *gradebook.Ledger, student string, set *config.Assignment) Dates {
	return datesOf(c, l, student, l.Group(student, set), set)
}

func datesOf(c *config.Course, l *gradebook.Ledger, student string, g gradebook.Group, set *config.Assignment) Dates {
	d := Dates{Set: set}
	if len(set.Sections) > 0 {
		own := *set
		for i, member := range g.Members {
			section := config.Section{Due: set.Due}
			if p := l.Placements(set.ID, gradebook.BySection)[member]; p != nil && !set.DueIn(p.Name).Equal(set.Due) {
				section, _ = set.SectionOf(p.Name)
			}
			if i == 0 || section.Due.After(own.Due) {
				own.Due, d.Section = section.Due, section.Name
			}
		}
		d.Set = &own
	}
	d.Extension = l.Record(student).Extension(set.ID)
	d.Window = WindowOf(c, d.Set, d.Extension)
	for _, mate := range g.Members {
		if mate == student {
			continue
		}
		if e := l.Record(mate).Extension(set.ID); e != nil && WindowOf(c, d.Set, e).Deadline.After(d.Deadline) {
			d.Extension, d.Window = withoutReason(e), WindowOf(c, d.Set, e)
		}
	}
	return d
}

// withoutReason gives an extension as a team mate may know of it.
func withoutReason(e *gradebook.Extension) *gradebook.Extension {
	shared := *e
	shared.Why = ""
	return &shared
}

// Pooled gives a student's record with all that their group shares on an assignment: work, answers,
// unread work, marks and comments. Of those it holds only the assignment's, unless they work alone.
func Pooled(l *gradebook.Ledger, student string, g gradebook.Group, set *config.Assignment) gradebook.Record {
	r := l.Record(student)
	if len(g.Holders) == 1 {
		return r
	}
	r.Submissions, r.Answers, r.Unread, r.Comments = map[string][]*gradebook.Submission{}, nil, nil, nil
	r.Marks = slices.DeleteFunc(slices.Clone(r.Marks), func(m *gradebook.Mark) bool { return m.Assignment == set.ID })
	var marks []*gradebook.Mark
	for _, id := range g.Holders {
		held := l.Record(id)
		for _, e := range set.Exercises {
			r.Submissions[e.ID] = append(r.Submissions[e.ID], held.Submissions[e.ID]...)
		}
		r.Answers = appendIf(r.Answers, held.Answers, func(a *gradebook.Answer) bool { return a.Assignment == set.ID })
		r.Unread = appendIf(r.Unread, held.Unread, func(u *gradebook.Unread) bool { return u.Assignment == set.ID })
		r.Comments = appendIf(r.Comments, held.Comments, func(c *gradebook.Comment) bool { return c.Assignment == set.ID })
		marks = appendIf(marks, held.Marks, func(m *gradebook.Mark) bool { return m.Assignment == set.ID })
		for _, e := range held.Extensions {
			if id != student && e.Assignment == set.ID {
				r.Extensions = append(slices.Clip(r.Extensions), withoutReason(e))
			}
		}
	}
	for id, all := range r.Submissions {
		r.Submissions[id] = once(all, func(s *gradebook.Submission) version { return version{s.ID, s.Source, "", s.Delivery} })
	}
	r.Answers = once(r.Answers, func(a *gradebook.Answer) version { return version{a.ID, a.Document, a.Name, a.Delivery} })
	slices.SortFunc(r.Unread, func(a, b *gradebook.Unread) int { return cmp.Compare(a.ID, b.ID) })
	slices.SortFunc(r.Comments, func(a, b *gradebook.Comment) int { return cmp.Compare(a.ID, b.ID) })
	// The work that a comment is on may have left with its author.
	r.Comments = slices.DeleteFunc(r.Comments, func(c *gradebook.Comment) bool {
		return c.Withdraws == 0 && !slices.ContainsFunc(r.Submissions[c.Exercise], func(s *gradebook.Submission) bool { return s.Source == c.Source }) &&
			!slices.ContainsFunc(r.Answers, func(a *gradebook.Answer) bool { return a.Document == c.Source })
	})
	r.Marks = append(r.Marks, marksOf(g, marks)...)
	return r
}

func appendIf[T any](to, from []T, keep func(T) bool) []T {
	for _, x := range from {
		if keep(x) {
			to = append(to, x)
		}
	}
	return to
}

// version is a submission or an answer.
type version struct {
	id            int64
	content, name string
	gradebook.Delivery
}

// once puts a group's work in order, less what is just as it was before.
func once[T any](all []T, of func(T) version) (kept []T) {
	slices.SortFunc(all, func(a, b T) int { return cmp.Or(of(a).At.Compare(of(b).At), cmp.Compare(of(a).id, of(b).id)) })
	last := map[string]string{}
	for _, x := range all {
		if v := of(x); last[v.name] != v.content {
			kept, last[v.name] = append(kept, x), v.content
		}
	}
	return kept
}

// marksOf orders a group's marks. Those that it was given as it is now outrank any that a member has brought along.
func marksOf(g gradebook.Group, marks []*gradebook.Mark) []*gradebook.Mark {
	own := appendIf(nil, marks, func(m *gradebook.Mark) bool { return m.Student == g.Owner() })
	marks = slices.DeleteFunc(marks, func(m *gradebook.Mark) bool {
		return g.Team != "" && m.Student != g.Owner() && len(gradebook.Record{Marks: own}.MarksOf(m.Assignment, m.Item)) > 0
	})
	slices.SortFunc(marks, func(a, b *gradebook.Mark) int { return cmp.Compare(a.ID, b.ID) })
	return marks
}

// weakestFetch gives the fetch that has seen the least, since any member may have handed the work in.
func weakestFetch(l *gradebook.Ledger, student string, g gradebook.Group, assignment string) *gradebook.Fetch {
	own := l.Record(student).Fetches[assignment]
	if own == nil || g.Team == "" {
		return own
	}
	weakest := *own
	for _, id := range append(slices.Clip(g.Members), g.Owner()) {
		f, p := l.Record(id).Fetches[assignment], l.Placements(assignment, gradebook.ByTeam)[id]
		switch {
		case id == student, p != nil && p.Gone, p == nil && f == nil:
			continue
		case f == nil:
			f = &gradebook.Fetch{}
		case f.Problem != "" && weakest.Problem == "":
			weakest.Tried, weakest.Untimed, weakest.Problem = f.Tried, f.Untimed, "the work of "+id+": "+f.Problem
		}
		if f.Reached.Before(weakest.Reached) {
			weakest.Reached = f.Reached
		}
		if len(f.Exercises) < len(weakest.Exercises) {
			weakest.Exercises = f.Exercises
		}
		weakest.AnswersLeft = weakest.AnswersLeft || f.AnswersLeft
	}
	return &weakest
}
