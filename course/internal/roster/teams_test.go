package roster

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func teamsOf(r *Roster) (teams []string) {
	for _, s := range r.Students {
		teams = append(teams, s.Team)
	}
	return teams
}

func TestTeamsAreReadAsPeopleWriteThem(t *testing.T) {
	for text, want := range map[string][]string{
		"id,Team\n1,Team 1\n2,team1\n3,-\n":                                     {"Team 1", "Team 1", ""},
		"id,team\n1,7.0\n2,7\n3,\n":                                             {"7", "7", ""},
		"id,Groups\n1,\"Tue, Red\"\n2,\"Tue, Red\"\n3,No groups\n":              {"Tue, Red", "Tue, Red", ""},
		"id,group,team\n1,Tue,Red\n2,Tue,Blue\n3,Tue,\n":                        {"Red", "Blue", ""},
		"name,user_id,login_id,group_name,group_id\nA,1,a,Red,9\nB,2,b,Red,9\n": {"Red", "Red"},
		"id,team,repo\n1,Red,x.git\n2,red,x\n":                                  {"Red", "Red"},
	} {
		r, err := parse("r.csv", []byte(text), "")
		require.NoError(t, err, text)
		assert.NoError(t, r.Check(true), text)
		assert.Equal(t, want, teamsOf(r), text)
	}
}

func TestDoubtfulTeamsMatterOnlyToACourseWithTeams(t *testing.T) {
	var tutorial strings.Builder
	for i := range LargestTeam + 1 {
		fmt.Fprintf(&tutorial, "%d,Tue\n", i)
	}
	for text, want := range map[string]string{
		"id,group,Gruppe\n1,a,b\n":                    "either could be the team",
		"id,group\n" + tutorial.String():              `"Tue" has 21 members`,
		"id,groups\n1,\"Tue, Red\"\n2,\"Wed, Red\"\n": "share a group",
	} {
		r, err := parse("r.csv", []byte(text), "")
		require.NoError(t, err)
		assert.NoError(t, r.Check(false))
		assert.ErrorContains(t, r.Check(true), want)
	}
}

func TestOnlyTeamMatesShareARepository(t *testing.T) {
	for _, text := range []string{"id,team,repo\n1,Red,x\n2,Blue,x\n", "id,team,repo\n1,,x\n2,,x\n3,Red,\n"} {
		r, err := parse("r.csv", []byte(text), "")
		require.NoError(t, err)
		assert.ErrorContains(t, r.CheckSharers(func(_, _ string) bool { return false }), "duplicate repository")
		assert.NoError(t, r.CheckSharers(func(_, _ string) bool { return true }), "they were once")
	}
	r, err := parse("r.csv", []byte("id,group,repo\n1,Red,x\n2,Red,x\n"), "")
	require.NoError(t, err)
	assert.ErrorContains(t, r.Check(false), "duplicate repository")
}

func TestASecondFileMayGiveTheTeams(t *testing.T) {
	r, err := parse("r.csv", []byte("Student,ID,SIS User ID,SIS Login ID\nA,71,1,a\nB,72,2,b\nC,73,3,c\n"), "")
	require.NoError(t, err)
	require.NoError(t, r.join("g.csv", []byte("name,canvas_user_id,user_id,login_id,sections,group_name\nA,71,1,a,X,Red\nB,72,2,b,X,Red\nC,73,3,c,X,\n"), ""))
	assert.Equal(t, []string{"Red", "Red", ""}, teamsOf(r))
	assert.Empty(t, r.Unmatched)
}
