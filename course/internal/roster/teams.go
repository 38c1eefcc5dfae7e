package roster

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// LargestTeam tells teams from the tutorial groups that a column of the same name may hold.
const LargestTeam = 20

// The column of teams is no part of a layout, and what is wrong with it waits for [Roster.Check].
// So a course without teams reads a roster alike whatever groups it lists.
var teamHeadings = [][]string{
	{"team", "teams", "teamname", "teamnumber", "teamno", "teamid", "projectteam", "equipe", "equipo"},
	{"group", "groups", "groupname", "groupnumber", "groupno", "projectgroup", "gruppe", "gruppen", "groupe", "groupes", "grupo", "grupos", "gruppo", "gruppi", "groep", "groepen"},
}

// What Moodle says of somebody in no group, and what people write.
var noTeam = []string{"nogroup", "nogroups", "notinagroup", "defaultgroup", "keinegruppe", "keinegruppen", "aucungroupe", "noteam", "unassigned", "alone", "solo", "individual"}

// teamColumn finds the column of teams, or gives -1. A heading that says team goes before one that says group.
func (l *layout) teamColumn() (column, rank int, doubt error) {
	for rank, headings := range teamHeadings {
		column = -1
		for i := range l.head.cells {
			switch {
			case !slices.Contains(headings, letters(remark.ReplaceAllString(l.head.cell(i), ""))) || l.isEmpty(i):
			case column < 0:
				column = i
			case slices.ContainsFunc(l.below, func(r row) bool { return r.cell(i) != r.cell(column) }):
				doubt = atRow(l.head.number, fmt.Errorf("columns %d (%q) and %d (%q) differ, and either could be the team; rename or remove one",
					column+1, l.head.cell(column), i+1, l.head.cell(i)))
			}
		}
		if column >= 0 {
			return column, rank, doubt
		}
	}
	return -1, -1, nil
}

func parseTeam(cell string) string {
	if team := filled(strings.TrimSpace(wrappedID.ReplaceAllString(cell, "$1$2$3"))); !slices.Contains(noTeam, letters(team)) {
		return team
	}
	return ""
}

// noteTeams remembers what a file says of its column of teams.
func (r *Roster) noteTeams(file string, l *layout) {
	column, rank, doubt := l.teamColumn()
	if column < 0 {
		return
	}
	if r.Has.Team, r.Has.Group = r.Has.Team || rank == 0, r.Has.Group || rank > 0; doubt != nil {
		r.teamErrs = append(r.teamErrs, inFile(file, doubt))
	}
}

// joinTeams takes the teams of a second file, unless the roster has a column that says team. It
// lists the rows that fit nobody, but for those that are listed for their GitHub names.
func (r *Roster) joinTeams(file string, l *layout, entries []entry, d directory) (unmatched []string) {
	if l.team < 0 || r.Has.Team {
		return nil
	}
	r.Has.Group, r.teamErrs = false, nil
	r.noteTeams(file, l)
	for i := range r.Students {
		r.Students[i].Team = ""
	}
	for _, e := range entries {
		switch found := d.find(e.Student); {
		case e.Team == "":
		case len(found) == 0 && !l.has(githubField) && !l.has(repoField):
			unmatched = append(unmatched, fmt.Sprintf("row %d matches nobody on the roster: %s", e.row, e.summary()))
		case len(found) == 0:
		case len(found) > 1:
			r.teamErrs = append(r.teamErrs, inFile(file, atRow(e.row, errors.New("it fits more than one student; give it the right id"))))
		case r.Students[found[0]].Team != "" && teamSpelling(r.Students[found[0]].Team) != teamSpelling(e.Team):
			r.teamErrs = append(r.teamErrs, inFile(file, atRow(e.row, fmt.Errorf("%s has another team above; keep only the right one", r.Students[found[0]].owner()))))
		default:
			r.Students[found[0]].Team = e.Team
		}
	}
	r.spellTeamsAlike()
	return unmatched
}

func teamSpelling(team string) string { return strings.ToLower(strings.ReplaceAll(team, " ", "")) }

// spellTeamsAlike gives a team the spelling of its first member.
func (r *Roster) spellTeamsAlike() {
	spelt := map[string]string{}
	for i, s := range r.Students {
		key := teamSpelling(s.Team)
		if spelt[key] == "" {
			spelt[key] = s.Team
		}
		r.Students[i].Team = spelt[key]
	}
}

// Check says what is wrong with the roster for a course that has teams, or has none. With
// teams, [Roster.CheckSharers] is needed too.
func (r *Roster) Check(teams bool) error {
	if !teams {
		return r.checkSharers(func(_, _ Student) bool { return false })
	}
	sizes, lists := map[string]int{}, map[string]string{}
	for _, s := range r.Students {
		sizes[s.Team]++
	}
	delete(sizes, "")
	var errs []error
	for _, team := range slices.Sorted(maps.Keys(sizes)) {
		if sizes[team] > LargestTeam {
			errs = append(errs, fmt.Errorf(`%q has %d members, and a team at most %d; if these are tutorial groups, add a column "team"`, team, sizes[team], LargestTeam))
		}
		for part := range strings.SplitSeq(team, ",") {
			if other, listed := lists[strings.TrimSpace(part)]; listed && other != team && r.Has.Group && !r.Has.Team {
				errs = append(errs, fmt.Errorf(`%q and %q share a group, so it is not clear which groups are teams; add a column "team"`, other, team))
				break
			}
			lists[strings.TrimSpace(part)] = team
		}
	}
	return errors.Join(append(slices.Clip(r.teamErrs), inFile(r.file, errs...))...)
}

// CheckSharers refuses a repository of two students, unless they are team mates or were once.
func (r *Roster) CheckSharers(wereMates func(a, b string) bool) error {
	return r.checkSharers(func(a, b Student) bool { return a.Team != "" && a.Team == b.Team || wereMates(a.ID, b.ID) })
}

func (r *Roster) checkSharers(may func(a, b Student) bool) error {
	var errs []error
	earlier := map[string][]Student{}
	for _, s := range r.Students {
		key := repoKey(s.Repo)
		if others := earlier[key]; len(others) > 0 && !slices.ContainsFunc(others, func(other Student) bool { return may(other, s) }) {
			errs = append(errs, fmt.Errorf("duplicate repository %q, which %s and %s have; correct one of them, since only team mates share one, in a course with teams = true",
				Redact(s.Repo), others[0].owner(), s.owner()))
		} else if key != "" {
			earlier[key] = append(others, s)
		}
	}
	return inFile(r.file, errs...)
}

// Sharers gives, for each student with a repository, all who have that one.
func Sharers(students []Student) map[string][]string {
	byRepo, sharers := map[string][]string{}, map[string][]string{}
	for _, s := range students {
		if key := repoKey(s.Repo); key != "" {
			byRepo[key] = append(byRepo[key], s.ID)
		}
	}
	for _, ids := range byRepo {
		for _, id := range ids {
			sharers[id] = ids
		}
	}
	return sharers
}
