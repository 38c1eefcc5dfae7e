package intake

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/groups"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/triage"
)

const (
	rmwFile = "consensus/rmw/protocol.go"
	// The warm-up is done in teams, and the other alone.
	mixed = "[[assignment]]\nid = 'warmup'\nteams = true\n" + proof + "[[assignment]]\nid = 'own'\nexercises = ['consensus/rmw']\n"
)

// team puts Zoë, Li and Kim into teams, and gives them repositories.
func (f fixture) team(t *testing.T, teams [3]string, repos ...string) []roster.Student {
	class := append([]roster.Student{}, students...)
	for i := range class {
		if class[i].Team = teams[i]; i < len(repos) {
			class[i].Repo = repos[i]
		}
	}
	_, err := groups.Class{Course: f.Class.Course, Students: class, Book: f.Class.Book, Now: time.Now()}.Follow(t.Context())
	require.NoError(t, err)
	f.Sharers = roster.Sharers(class)
	return class
}

// has lists who has work on an assignment.
func (f fixture) has(assignment string) (ids []string) {
	for _, s := range students {
		if len(f.Term(s.ID).Assignment(assignment).Work[0].Submissions) > 0 {
			ids = append(ids, s.ID)
		}
	}
	return ids
}

func (f fixture) cases() (cases []triage.Case) {
	scope := triage.Scope{Course: f.Class.Course, Assignments: f.Assignments, Students: []string{zoe, li, kim}, Everybody: true}
	f.View(func(l *gradebook.Ledger) { cases = scope.Cases(l) })
	return cases
}

func TestATeamsUploadIsNamedAfterAnyMemberOrTheTeam(t *testing.T) {
	work := files{counter: begun(t, counter), "ANSWERS.md": "ours"}.zip(t)
	for _, names := range [][]string{
		{"0042.zip"}, {"Li Wei.zip"}, {"Red-Fox.zip"}, {"team_redfox.zip"}, {"redfox_77_901_w.zip"}, {"Red-Fox_9_assignsubmission_file_/w.zip"},
		{"Red-Fox-Li Wei_5_assignsubmission_file_/w.zip", "Red-Fox-Zoë O'Brien_6_assignsubmission_file_/w.zip"}, {"0042.zip", "0043.zip"},
	} {
		t.Run(names[0], func(t *testing.T) {
			f, entries := newFixture(t, mixed), files{}
			f.team(t, [3]string{"Red-Fox", "Red-Fox", ""})
			for _, name := range names {
				entries[name] = work
			}
			f.download(t, entries, due, false, "Red-Fox")
			assert.Equal(t, []string{zoe, li}, f.has("warmup"))
			for _, member := range []string{zoe, li} {
				assert.Len(t, f.total(member).Work[0].Submissions, 1)
				assert.Len(t, f.total(member).Answers, 1)
				assert.Equal(t, []string{"warmup/counter is not graded yet", `"proof" is not marked yet`}, f.total(member).Doubts)
				assert.Empty(t, f.total(member).Fetch.Note)
			}
			f.assertZero(t, kim)
		})
	}
}

func TestATeamsUploadEarnsNobodyAnIndividualAssignment(t *testing.T) {
	whole := files{counter: begun(t, counter), rmwFile: begun(t, rmwFile)}.zip(t)
	for name, tc := range map[string]struct {
		entries files
		earn    []string
		unread  int
	}{
		"named after a member": {files{"0042.zip": whole}, []string{zoe}, 0},
		"named after the team": {files{"red.zip": whole}, nil, 2},
		"handed in by each":    {files{"0042.zip": whole, "0043.zip": whole}, nil, 2},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t, mixed)
			f.team(t, [3]string{"red", "red", ""})
			f.download(t, tc.entries, due, true, "red")
			assert.Equal(t, []string{zoe, li}, f.has("warmup"))
			assert.Equal(t, tc.earn, f.has("own"))
			assert.Len(t, f.cases(), tc.unread)
		})
	}
}

func TestATeamsUnreadWorkIsOneCase(t *testing.T) {
	f := newFixture(t, mixed)
	f.team(t, [3]string{"red", "red", ""})
	f.Assignments = f.Assignments[:1]
	f.download(t, files{"0043.go.txt": begun(t, counter)}, due, true)
	f.assertHeld(t, zoe, "does not end in .go")
	cases := f.cases()
	require.Len(t, cases, 1)
	assert.Equal(t, []string{zoe, li}, cases[0].Holding)
	_, _, err := triage.Assign(t.Context(), f.Class.Book, f.Class.Course, cases, triage.Assignment{})
	require.NoError(t, err)
	assert.Empty(t, f.total(li).Holding())
	assert.Equal(t, li, f.total(zoe).Work[0].Submissions[0].Student)
}

func TestAnAnswerFollowsItsEntryToItsOwner(t *testing.T) {
	f := newFixture(t, overdue+proof)
	f.download(t, files{"0043.md": "Li's", "who.zip": files{counter: begun(t, counter), "a.pdf": "Zoë's"}.zip(t), "nobody_1_2_b.pdf": "Kim's"}, due, true)
	for _, piece := range triage.Pieces(f.cases()) {
		_, _, err := triage.Assign(t.Context(), f.Class.Book, f.Class.Course, piece, triage.Assignment{Student: map[bool]string{true: zoe, false: kim}[strings.HasPrefix(piece[0].Name, "who")]})
		require.NoError(t, err)
	}
	assert.Equal(t, files{"a.pdf": "Zoë's"}, f.answersOf(t, zoe, "warmup"))
	assert.Equal(t, files{"b.pdf": "Kim's"}, f.answersOf(t, kim, "warmup"))
}

func TestASharedRepositoryCountsOnlyForItsTeam(t *testing.T) {
	f, r := newFixture(t, mixed), newRepo(t)
	r.commit(files{counter: attempt(1), rmwFile: begun(t, rmwFile)})
	fetch := func(class []roster.Student) {
		for _, s := range class {
			if s.Repo == "" {
				require.NoError(t, f.NoRepo(t.Context(), s.ID, errors.New("no repo")))
			} else {
				require.NoError(t, f.FromRemote(t.Context(), s.ID, r.remote()))
			}
		}
	}
	fetch(f.team(t, [3]string{"red", "red", ""}, r.dir, r.dir+"/"))
	assert.Equal(t, []string{zoe, li}, f.has("warmup"))
	assert.Len(t, f.total(li).Work[0].Submissions, 1)
	assert.Empty(t, f.has("own"))
	pieces := triage.Pieces(f.cases())
	require.Len(t, pieces, 1)
	_, _, err := triage.Assign(t.Context(), f.Class.Book, f.Class.Course, pieces[0], triage.Assignment{})
	require.ErrorContains(t, err, "--to STUDENT")
	_, _, err = triage.Assign(t.Context(), f.Class.Book, f.Class.Course, pieces[0], triage.Assignment{Student: li})
	require.NoError(t, err)
	assert.Empty(t, f.Term(zoe).Assignment("own").Holding())

	for _, repos := range [][]string{{r.dir, "", r.dir}, {"", "", r.dir}} { // Kim joins, and then has it alone
		r.commit(files{"README.md": repos[0]})
		fetch(f.team(t, [3]string{"red", "", "red"}, repos...))
		assert.Equal(t, []string{zoe, li}, f.has("warmup"))
		assert.Equal(t, []string{li}, f.has("own"))
		f.assertZero(t, kim)
	}
}

func TestAMemberNeedsNoRepositoryForATeamsAssignment(t *testing.T) {
	f, r := newFixture(t, mixed), newRepo(t)
	r.commit(files{counter: attempt(1), rmwFile: begun(t, rmwFile)})
	f.team(t, [3]string{"red", "red", ""}, r.dir)
	require.NoError(t, f.FromRemote(t.Context(), zoe, r.remote()))
	require.NoError(t, f.NoRepo(t.Context(), li, errors.New("no repo")))
	assert.Equal(t, []string{zoe, li}, f.has("warmup"))
	assert.Empty(t, f.total(li).Fetch.Problem)
	assert.Equal(t, []string{zoe}, f.has("own"))
	assert.Equal(t, "no repo", f.Term(li).Assignment("own").Fetch.Problem)
}

func FuzzTeamOwners(f *testing.F) {
	f.Add("Red-Li Wei_5_assignsubmission_file_", "Red")
	f.Fuzz(func(t *testing.T, entry, team string) {
		assert.Subset(t, []string{gradebook.TeamID(team)}, indexTeams([]string{team}).owners(entry, indexNames(students)))
	})
}
