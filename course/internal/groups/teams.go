package groups

import (
	"fmt"
	"slices"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
	"lockstep/internal/exercise"
)

func sameTeam(a, b string) bool { return gradebook.TeamID(a) == gradebook.TeamID(b) }

// followTeams takes a change only if none of the teams and students that it touches is fixed,
// however far it reaches: half of a reshuffle would make teams that nobody has asked for.
func (p *plan) followTeams(a *config.Assignment, published []string) (held []Move) {
	ids, linked := p.everybody(a), partition{}
	for _, id := range ids {
		for _, team := range []string{p.placed(id, a, gradebook.ByTeam).Name, p.enrolled[id].Team} {
			if team != "" {
				linked.join(id, gradebook.TeamID(team))
			}
		}
	}
	// A roster that has lost its column must not break the teams up.
	named := slices.ContainsFunc(p.Class.Students, func(s roster.Student) bool { return s.Team != "" })
	states := map[string]state{}
	if len(p.Placements(a.ID, gradebook.ByTeam)) > 0 { // or else the assignment has only now got teams
		for _, team := range published {
			states[linked.root(team)] = fixed
		}
		for _, id := range ids {
			if root := linked.root(id); named {
				states[root] = max(states[root], p.stateOf(id, a))
			} else {
				states[root] = fixed
			}
		}
	}
	for _, id := range ids {
		placement := p.placed(id, a, gradebook.ByTeam)
		s, enrolled := p.enrolled[id]
		switch differs := !sameTeam(placement.Name, s.Team); {
		case differs && states[linked.root(id)] == loose:
			p.move(placement, s.Team, gradebook.Decision{At: p.Now})
		case placement.ID == 0:
			p.move(placement, "", gradebook.Decision{At: p.Now})
			fallthrough
		case differs && enrolled && !placement.Gone:
			if differs {
				held = append(held, Move{id, a.ID, gradebook.ByTeam, placement.Name, s.Team, states[linked.root(id)] == undecided})
			}
		case placement.Gone == enrolled:
			p.move(placement, placement.Name, gradebook.Decision{At: placement.At})
		}
	}
	return held
}

// state says how far a team is from following the roster.
type state int

const (
	loose     state = iota
	undecided       // see Move
	fixed
)

func (p *plan) stateOf(student string, a *config.Assignment) state {
	placement, due := p.placed(student, a, gradebook.ByTeam), a.DueIn(p.placed(student, a, gradebook.BySection).Name)
	f := p.Record(student).Fetches[a.ID]
	switch {
	case p.hasBegun(student, a):
		return fixed
	case due.IsZero() || !due.Before(p.Now):
		return loose
	case placement.Who != "" && placement.At.After(due):
		return fixed
	case placement.Name == "" || placement.At.After(due):
		return loose
	case f != nil && f.Reached.After(due):
		return fixed
	}
	return undecided
}

func (p *plan) hasBegun(student string, a *config.Assignment) bool {
	return slices.ContainsFunc(p.Group(student, a).Holders, func(id string) bool {
		r := p.Record(id)
		return r.Finals[a.ID] != nil ||
			slices.ContainsFunc(a.Exercises, func(e exercise.Exercise) bool { return len(r.Submissions[e.ID]) > 0 }) ||
			slices.ContainsFunc(r.Answers, func(answer *gradebook.Answer) bool { return answer.Assignment == a.ID }) ||
			slices.ContainsFunc(r.Marks, func(m *gradebook.Mark) bool { return m.Assignment == a.ID }) ||
			slices.ContainsFunc(r.Unread, func(u *gradebook.Unread) bool {
				return u.Assignment == a.ID && (u.Commit == "" || u.Kind == gradebook.Nameless) // a repository's strays may be for any assignment
			})
	})
}

// checkWritable refuses to score an assignment as if nobody had a team or a section.
func (p *plan) checkWritable() error {
	for _, placement := range p.placements {
		if err := p.Book.Writable(); err != nil && placement.Name != "" && len(p.Placements(placement.Assignment, placement.Kind)) == 0 {
			return fmt.Errorf("the %ss of %s have yet to be recorded: %w", placement.Kind, placement.Assignment, err)
		}
	}
	return nil
}

// partition is a forest of disjoint sets.
type partition map[string]string

func (p partition) root(x string) string {
	parent, linked := p[x]
	if !linked {
		return x
	}
	p[x] = p.root(parent)
	return p[x]
}

func (p partition) join(x, y string) {
	if x, y = p.root(x), p.root(y); x != y {
		p[x] = y
	}
}
