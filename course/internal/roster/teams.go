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

func (r *Roster) dropGroups() {
	r.Has.Group, r.teamErrs = false, nil
	for i := range r.Students {
		r.Students[i].Team = ""
	}
}

// adoptTeam gives a student the team in their row of a second file.
func (r *Roster) adoptTeam(file string, s *Student, e entry) {
	if s.Team != "" && e.Team != "" && teamSpelling(s.Team) != teamSpelling(e.Team) {
		r.teamErrs = append(r.teamErrs, inFile(file, atRow(e.row, fmt.Errorf("%s is in the team %q already; keep only the right one", s.owner(), s.Team))))
	} else if e.Team != "" {
		s.Team = e.Team
	}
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

// Check says what is wrong with the roster for a course that has teams, or has none.
func (r *Roster) Check(teams bool) error {
	if !teams {
		for _, sharers := range Sharers(r.Students) {
			if len(sharers) > 1 {
				return fmt.Errorf("%s: duplicate repository, which the students %q and %q have; correct one of them, or set teams = true on an assignment",
					r.file, sharers[0], sharers[1])
			}
		}
		return nil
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
