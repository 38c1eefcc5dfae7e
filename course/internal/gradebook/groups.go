package gradebook

import (
	"context"
	"database/sql"
	"slices"
	"strings"

	"lockstep/course/internal/config"
)

// Grouping is a way in which a class is divided.
type Grouping string

// The groupings.
const (
	ByTeam    Grouping = "team"
	BySection Grouping = "section"
)

// Placement is a student's team or section for one assignment.
type Placement struct {
	ID                  int64
	Student, Assignment string
	Kind                Grouping
	Name                string   // empty for none
	Keeps               []string // the ids of dissolved teams, whose work stays with their last members
	Gone                bool     // the student has left the roster, and is not fetched any more
	Decision                     // without Who where it only follows the roster
}

// teamPrefix has a no-break space, which no id on a roster can.
const teamPrefix = "team\u00a0"

// TeamID stands in for a student's id in the records that belong to a team and to no one member:
// work from a place that they share, marks and comments.
func TeamID(name string) string { return teamPrefix + strings.ToLower(name) }

// IsTeam reports whether an id is a team's.
func IsTeam(id string) bool { return strings.HasPrefix(id, teamPrefix) }

// Place records a placement, which takes the place of any before it.
func (tx *Tx) Place(ctx context.Context, p Placement) error {
	_, err := tx.ExecContext(ctx, `INSERT INTO placements VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)`,
		tx.NextID(), p.Student, p.Assignment, string(p.Kind), Text(p.Name), strings.Join(p.Keeps, "\n"), p.Gone, Text(p.Who), Text(p.Why), Seconds(p.At))
	return err
}

type division struct {
	assignment string
	kind       Grouping
}

// groups is a ledger's placements.
type groups struct {
	placements map[division]map[string]*Placement // by student
	members    map[string]map[string][]string     // by assignment and team id; sorted
	corrected  map[string]*Placement              // the newest that staff made, by assignment
	linked     map[string][]*Record               // by student, the others that they share work with; nil while out of date
}

func (l *Ledger) addPlacement(rows *sql.Rows) error {
	p := new(Placement)
	var keeps string
	if err := rows.Scan(&p.ID, &p.Student, &p.Assignment, &p.Kind, &p.Name, &keeps, &p.Gone, &p.Who, &p.Why, Time(&p.At)); err != nil {
		return err
	}
	if keeps != "" {
		p.Keeps = strings.Split(keeps, "\n")
	}
	d := division{p.Assignment, p.Kind}
	if l.placements[d] == nil {
		l.placements[d] = map[string]*Placement{}
	}
	if l.touch(p.Student, p.ID); p.Who != "" {
		l.corrected[p.Assignment] = p
	}
	before := l.placements[d][p.Student]
	if l.placements[d][p.Student], l.judged = p, max(l.judged, p.ID); p.Kind != ByTeam {
		return nil
	}
	if l.members[p.Assignment] == nil {
		l.members[p.Assignment] = map[string][]string{}
	}
	teams := l.members[p.Assignment]
	l.linked = nil
	if before != nil && before.Name != "" {
		id := TeamID(before.Name)
		teams[id] = slices.DeleteFunc(slices.Clone(teams[id]), func(member string) bool { return member == p.Student })
	}
	if id := TeamID(p.Name); p.Name != "" {
		teams[id] = append(slices.Clone(teams[id]), p.Student)
		slices.Sort(teams[id])
	}
	return nil
}

// Placements gives those in force for an assignment, by student. The caller must not change them.
func (l *Ledger) Placements(assignment string, kind Grouping) map[string]*Placement {
	return l.placements[division{assignment, kind}]
}

// LastCorrection gives the newest placement that staff have made for an assignment, or nil.
func (l *Ledger) LastCorrection(assignment string) *Placement { return l.corrected[assignment] }

// Members lists a team's members for an assignment, in order.
func (l *Ledger) Members(assignment, teamID string) []string { return l.members[assignment][teamID] }

// Group is those who share a result on an assignment.
type Group struct {
	Team    string   // empty for a student who works alone
	Members []string // in order, the student among them
	Holders []string // every id under which their work lies
}

// Owner gives the id under which the group's marks and shared work are recorded.
func (g Group) Owner() string {
	if g.Team == "" {
		return g.Members[0]
	}
	return TeamID(g.Team)
}

// Group gives a student's group. Where an assignment has teams no longer, each keeps what was shared.
func (l *Ledger) Group(student string, a *config.Assignment) Group {
	return l.group(student, a.ID, a.Teams)
}

func (l *Ledger) group(student, assignment string, teams bool) Group {
	alone := []string{student}
	g, placements := Group{Members: alone, Holders: alone}, l.Placements(assignment, ByTeam)
	own := placements[student]
	if own == nil {
		return g
	}
	if own.Name != "" {
		if teams {
			g.Team, g.Members = own.Name, l.Members(assignment, TeamID(own.Name))
		}
		g.Holders = append(slices.Clone(g.Members), TeamID(own.Name))
	}
	for _, member := range g.Members {
		for _, id := range placements[member].Keeps {
			if !slices.Contains(g.Holders, id) {
				g.Holders = append(slices.Clip(g.Holders), id)
			}
		}
	}
	return g
}

// linkRecords works linked out again, if teams have changed.
func (l *Ledger) linkRecords() {
	if l.linked != nil {
		return
	}
	l.linked = map[string][]*Record{}
	for assignment := range l.members {
		for student := range l.Placements(assignment, ByTeam) {
			for _, id := range l.group(student, assignment, true).Holders {
				if r := l.touch(id, 0); id != student && !slices.Contains(l.linked[student], r) {
					l.linked[student] = append(l.linked[student], r)
				}
			}
		}
	}
}

// anyHolder reports whether the record of a student, or of anybody whose work they share, passes a test.
func (l *Ledger) anyHolder(student string, test func(*Record) bool) bool {
	own := l.students[student]
	return own != nil && test(own) || slices.ContainsFunc(l.linked[student], test)
}

// HasUnread reports whether there is any sighting of unread work by a student or their teams.
func (l *Ledger) HasUnread(student string) bool {
	return l.anyHolder(student, func(r *Record) bool { return len(r.Unread) > 0 })
}

// PlaceOf names the repository, or the entry of a download, that a path of a delivery lies in.
func PlaceOf(d Delivery, path string) string {
	if d.Commit != "" {
		return d.Origin
	}
	entry, _, _ := strings.Cut(path, "/")
	return entry
}

// Takers lists the ids under which work from a repository has been recorded.
func (l *Ledger) Takers(origin string) []string { return l.takers[origin] }

// TeamRepos gives the ids of the teams that have been given a repository on GitHub, by assignment.
func (b *Book) TeamRepos(ctx context.Context) (map[string][]string, error) {
	rows, err := b.DB.QueryContext(ctx, `SELECT assignment, team FROM github_team_repos WHERE repo IS NOT NULL`)
	if err != nil {
		return nil, err
	}
	teams := map[string][]string{}
	return teams, Each(rows, func() error {
		var assignment, team string
		err := rows.Scan(&assignment, &team)
		teams[assignment] = append(teams[assignment], team)
		return err
	})
}
