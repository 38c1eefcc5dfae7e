// Package groups carries the roster's teams and sections into the gradebook, for each assignment
// apart. They follow the roster until a change could move a grade, and from then on only a
// correction by the staff moves them.
package groups

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
)

// Class is a course as its files stand, at some time.
type Class struct {
	Course   *config.Course
	Students []roster.Student
	Book     *gradebook.Book
	Now      time.Time
}

// Move is a difference between the roster and the gradebook.
type Move struct {
	Student, Assignment string
	Kind                gradebook.Grouping
	From, To            string // empty for none
	// Undecided says that the work is due and has not been looked for, so the roster may as well
	// have been changed for this assignment as for the next.
	Undecided bool
}

// plan is what is to be recorded.
type plan struct {
	Class
	*gradebook.Ledger
	enrolled   map[string]roster.Student
	placements []gradebook.Placement
	refetch    []gradebook.Fetch
}

func (c Class) plan(ctx context.Context, work func(*plan) error) (*plan, error) {
	p := &plan{Class: c, enrolled: map[string]roster.Student{}}
	for _, s := range c.Students {
		p.enrolled[s.ID] = s
	}
	return p, c.Book.View(ctx, func(l *gradebook.Ledger) error { p.Ledger = l; return work(p) })
}

func (p *plan) record(ctx context.Context) error {
	if len(p.placements) == 0 {
		return nil
	}
	return p.Book.Write(ctx, func(tx *gradebook.Tx) (err error) {
		for _, placement := range p.placements {
			if err := tx.Place(ctx, placement); err != nil {
				return err
			}
		}
		for _, f := range p.refetch {
			if err := tx.Fetched(ctx, f); err != nil {
				return err
			}
		}
		return nil
	})
}

// placed gives a student's placement, or for want of one, an empty one.
func (p *plan) placed(student string, a *config.Assignment, kind gradebook.Grouping) gradebook.Placement {
	return *cmp.Or(p.Placements(a.ID, kind)[student], &gradebook.Placement{Student: student, Assignment: a.ID, Kind: kind})
}

// everybody lists the roster, and those who have left it from a team.
func (p *plan) everybody(a *config.Assignment) []string {
	ids := slices.Collect(maps.Keys(p.enrolled))
	for id, placement := range p.Placements(a.ID, gradebook.ByTeam) {
		if _, enrolled := p.enrolled[id]; !enrolled && placement.Name != "" {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	return ids
}

func (p *plan) move(placement gradebook.Placement, to string, d gradebook.Decision) {
	// Whose the work in a repository is depends on the teams.
	if f := p.Record(placement.Student).Fetches[placement.Assignment]; f != nil && f.Mark != "" && placement.Kind == gradebook.ByTeam && placement.Name != to {
		again := *f
		again.Mark = ""
		p.refetch = append(p.refetch, again)
	}
	_, enrolled := p.enrolled[placement.Student]
	placement.Name, placement.Gone, placement.Decision = to, !enrolled, d
	p.placements = append(p.placements, placement)
}

// Follow records what may still follow the roster, and gives the moves that it holds back. A book
// that may only be read stays as it is.
func (c Class) Follow(ctx context.Context) (held []Move, err error) {
	if !slices.ContainsFunc(c.Course.Assignments, func(a config.Assignment) bool { return a.Teams || len(a.Sections) > 0 }) {
		return nil, nil
	}
	published, err := c.Book.TeamRepos(ctx)
	if err != nil {
		return nil, err
	}
	p, err := c.plan(ctx, func(p *plan) error {
		for i := range c.Course.Assignments {
			a := &c.Course.Assignments[i]
			if a.Teams {
				held = append(held, p.followTeams(a, published[a.ID])...)
			}
			if len(a.Sections) > 0 {
				moves, err := p.followSections(a)
				if held = append(held, moves...); err != nil {
					return err
				}
			}
		}
		return p.checkWritable()
	})
	if err != nil || c.Book.ReadOnly() {
		return held, err
	}
	return held, p.record(ctx)
}

// Correct gives some students, or with nil everybody, the roster's team and section for some
// assignments, fixed or not. It gives the moves, and with a nil decision makes none of them.
func (c Class) Correct(ctx context.Context, assignments []config.Assignment, students []string, d *gradebook.Decision) (moves []Move, err error) {
	p, err := c.plan(ctx, func(p *plan) error {
		for i := range assignments {
			a := &assignments[i]
			wanted := p.differences(a, students)
			if moves = append(moves, wanted...); d != nil {
				p.correct(a, wanted, *d)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return moves, p.record(ctx)
}

// Keep fixes the teams of some students, or with nil everybody's, as they are, where the roster differs.
func (c Class) Keep(ctx context.Context, assignments []config.Assignment, students []string, d gradebook.Decision) (kept int, err error) {
	p, err := c.plan(ctx, func(p *plan) error {
		for i := range assignments {
			for _, m := range p.differences(&assignments[i], students) {
				p.move(p.placed(m.Student, &assignments[i], m.Kind), m.From, d)
			}
		}
		return nil
	})
	if err != nil {
		return 0, err
	}
	return len(p.placements), p.record(ctx)
}

// differences leaves out those who have left the roster: their work stays with their team.
func (p *plan) differences(a *config.Assignment, students []string) (moves []Move) {
	for _, s := range p.Class.Students {
		if students != nil && !slices.Contains(students, s.ID) {
			continue
		}
		if was := p.placed(s.ID, a, gradebook.ByTeam).Name; a.Teams && !sameTeam(was, s.Team) {
			moves = append(moves, Move{s.ID, a.ID, gradebook.ByTeam, was, s.Team, false})
		}
		if was := p.placed(s.ID, a, gradebook.BySection).Name; len(a.Sections) > 0 && !a.DueIn(was).Equal(a.DueIn(s.Section)) {
			moves = append(moves, Move{s.ID, a.ID, gradebook.BySection, was, s.Section, false})
		}
	}
	return moves
}

// correct lets the last members of a team keep its work, so that none is lost when it is renamed or split up.
func (p *plan) correct(a *config.Assignment, moves []Move, d gradebook.Decision) {
	leaves, joined := map[string]bool{}, map[string]bool{}
	for _, m := range moves {
		if m.Kind == gradebook.ByTeam {
			leaves[m.Student], joined[gradebook.TeamID(m.To)] = true, true
		}
	}
	for _, m := range moves {
		placement, team := p.placed(m.Student, a, m.Kind), gradebook.TeamID(m.From)
		stays := func(member string) bool { _, enrolled := p.enrolled[member]; return enrolled && !leaves[member] }
		if m.Kind == gradebook.ByTeam && m.From != "" && !joined[team] && !slices.ContainsFunc(p.Members(a.ID, team), stays) {
			placement.Keeps = append(slices.Clip(placement.Keeps), team)
		}
		p.move(placement, m.To, d)
	}
}
