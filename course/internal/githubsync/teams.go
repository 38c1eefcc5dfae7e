package githubsync

import (
	"context"
	"database/sql"
	"errors"
	"maps"
	"slices"
	"strings"

	"lockstep/course/internal/git"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/handout"
	"lockstep/course/internal/intake"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/scoring"
)

// A team has a repository for each assignment, so that nobody who joins it later finds earlier
// work or results there. Its key goes wherever a student's id does, and no id has a no-break space.
const keySeparator = "\u00a0on\u00a0"

func teamKey(teamID, assignment string) string { return teamID + keySeparator + assignment }

func splitKey(key string) (teamID, assignment string, isTeam bool) {
	i := strings.LastIndex(key, keySeparator)
	if i < 0 {
		return key, "", false
	}
	return key[:i], key[i+len(keySeparator):], true
}

// Team is a team as it is for one assignment.
type Team struct {
	Name, Assignment string
	Members          []roster.Student // those who are on the roster
}

func (t Team) key() string { return teamKey(gradebook.TeamID(t.Name), t.Assignment) }

// Teams lists the teams of some students, for every assignment that has teams.
func (r Room) Teams(ctx context.Context, students []string) (teams []Team, err error) {
	if !r.Course.HasTeams() {
		return nil, nil
	}
	enrolled := map[string]roster.Student{}
	for _, s := range r.Students {
		enrolled[s.ID] = s
	}
	err = r.Book.View(ctx, func(l *gradebook.Ledger) error {
		for i := range r.Course.Assignments {
			a, listed := &r.Course.Assignments[i], map[string]bool{}
			for _, student := range students {
				if g := l.Group(student, a); g.Team != "" && !listed[g.Owner()] {
					t := Team{Name: g.Team, Assignment: a.ID}
					for _, member := range g.Members {
						if s, ok := enrolled[member]; ok {
							t.Members = append(t.Members, s)
						}
					}
					teams, listed[g.Owner()] = append(teams, t), true
				}
			}
		}
		return nil
	})
	return teams, err
}

// teamHomes gives the repositories of some students' teams, by key.
func (r Room) teamHomes(ctx context.Context, students []string) (map[string]home, error) {
	teams, err := r.Teams(ctx, students)
	homes, wanted := map[string]home{}, map[string]bool{}
	if len(teams) == 0 {
		return homes, err
	}
	for _, t := range teams {
		wanted[t.key()] = true
	}
	return homes, r.query(ctx, func(rows *sql.Rows) error {
		var h home
		var team, assignment string
		err := rows.Scan(&team, &assignment, &h.id, &h.name)
		if key := teamKey(team, assignment); wanted[key] {
			homes[key] = h
		}
		return err
	}, `SELECT team, assignment, repo, name FROM github_team_repos WHERE repo IS NOT NULL`)
}

// Repositories gives some students' ids, and then the keys of their teams' repositories.
func (r Room) Repositories(ctx context.Context, students []string) ([]string, error) {
	homes, err := r.teamHomes(ctx, students)
	return slices.Concat(students, slices.Sorted(maps.Keys(homes))), err
}

// TeamRepositories gives the keys of the repositories of each student's teams.
func (r Room) TeamRepositories(ctx context.Context) (map[string][]string, error) {
	homes, err := r.teamHomes(ctx, r.ids())
	if err != nil {
		return nil, err
	}
	keys := map[string][]string{}
	return keys, r.Book.View(ctx, func(l *gradebook.Ledger) error {
		for _, key := range slices.Sorted(maps.Keys(homes)) {
			team, assignment, _ := splitKey(key)
			for _, member := range l.Members(assignment, team) {
				keys[member] = append(keys[member], key)
			}
		}
		return nil
	})
}

// CollectCommit takes a commit by hand, from the first of some repositories that has it.
func (r Room) CollectCommit(ctx context.Context, c *intake.Collector, keys []string, commit string) (err error) {
	for _, key := range keys {
		remote, unreached := r.Remote(ctx, key)
		if unreached != nil {
			return unreached
		}
		id, assignment, isTeam := splitKey(key)
		collector := c
		if isTeam {
			collector = c.ForTeam(assignment)
			collector.Assignments, collector.At = c.Assignments, c.At
		}
		if err = collector.FromCommit(ctx, id, remote, commit); !errors.Is(err, git.ErrNoCommit) {
			break
		}
	}
	return err
}

func (r Room) ids() (ids []string) {
	for _, s := range r.Students {
		ids = append(ids, s.ID)
	}
	return ids
}

// PublishTeam does all that a team needs, which is nothing for a team of one. Files are its assignment's alone.
func (p *Publisher) PublishTeam(ctx context.Context, t Team, files handout.Files) (Outcome, error) {
	if published, err := p.Published(ctx, t.key()); err != nil || !published && len(t.Members) < 2 {
		return Outcome{}, err
	}
	return p.publish(ctx, t.key(), t.Members, files)
}

// anyMember gives a student whose standing, less what is personal, is that of a repository.
func anyMember(l *gradebook.Ledger, key string) string {
	team, assignment, _ := splitKey(key)
	members := l.Members(assignment, team)
	if i := slices.IndexFunc(members, func(id string) bool { return !l.Placements(assignment, gradebook.ByTeam)[id].Gone }); i >= 0 {
		return members[i]
	}
	return key
}

// termOf gives the standing that may be posted in a repository.
func (r Room) termOf(l *gradebook.Ledger, key string) scoring.Term {
	_, assignment, isTeam := splitKey(key)
	term := scoring.TermFor(r.Course, l, anyMember(l, key), scoring.Audience{Posted: true, Team: isTeam})
	if term.Student = key; isTeam {
		term.Assignments = slices.DeleteFunc(term.Assignments, func(a scoring.Assignment) bool { return a.ID != assignment })
	}
	return term
}

// cameHere reports whether work that lies under an id is from the repository that a term is for.
func cameHere(term *scoring.Term, holder string) bool {
	id, _, _ := splitKey(term.Student)
	return holder == id
}
