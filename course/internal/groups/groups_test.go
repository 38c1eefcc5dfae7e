package groups_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/groups"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/scoring"
	"lockstep/course/internal/staff"
	"lockstep/internal/english"
	"lockstep/internal/exercise"
)

const (
	dekker, filter = "mutex/dekker", "mutex/filter"

	late  = "late = { percent_per_day = 10, max_days = 3 }\n"
	lab1  = "[[assignment]]\nid = 'lab1'\nexercises = ['mutex/dekker']\ndue = '2027-03-01'\nteams = true\n"
	lab2  = "[[assignment]]\nid = 'lab2'\nexercises = ['mutex/filter']\ndue = '2027-04-01'\nteams = true\n"
	proof = "[[assignment.manual]]\nname = 'proof'\npoints = 5\n"

	early, dayLate, after = "2027-02-01", "2027-03-02 12:00", "2027-03-20"
)

type class struct {
	*coursetest.Class
	t *testing.T
}

func newClass(t *testing.T, file string) class {
	t.Parallel()
	return class{coursetest.NewClass(t, coursetest.SQLite(t), file), t}
}

// listing reads a roster such as "ada:red:A bob:red cy".
func (c class) listing(list, at string) groups.Class {
	g := groups.Class{Course: c.Course, Book: c.Book, Now: c.Time(at)}
	for entry := range strings.FieldsSeq(list) {
		cells := strings.Split(entry+"::", ":")
		g.Students = append(g.Students, roster.Student{ID: cells[0], Team: cells[1], Section: cells[2]})
	}
	return g
}

func (c class) follow(list, at string) []groups.Move {
	held, err := c.listing(list, at).Follow(c.t.Context())
	require.NoError(c.t, err)
	return held
}

func (c class) correct(list string) {
	_, err := c.listing(list, after).Correct(c.t.Context(), c.Course.Assignments[:1], nil, &gradebook.Decision{Who: "pat", Why: "a mistake"})
	require.NoError(c.t, err)
}

// handIn submits and grades. A source whose name starts with w is wrong, and scores 2.
func (c class) handIn(holder, id, text, at string) {
	c.Submit(holder, id, text, at)
	if text[0] == 'w' {
		c.Grade(id, text, exercise.Schedules)
	} else {
		c.Grade(id, text, "")
	}
}

func (c class) first(student string) *scoring.Assignment { return &c.Term(student).Assignments[0] }

func (c class) scores(students string) string {
	var scores []string
	for student := range strings.FieldsSeq(students) {
		scores = append(scores, fmt.Sprint(c.first(student).SoFar))
	}
	return strings.Join(scores, " ")
}

func (c class) pat() staff.Member {
	m := staff.Member{Course: c.Course, Book: c.Book, Name: "pat"}
	c.View(func(l *gradebook.Ledger) { m.Seen = new(l.Revision()) })
	return m
}

func (c class) mark(student string, score float64) staff.Marking {
	return staff.Marking{Student: student, Assignment: "lab1", Item: "proof", Score: &score}
}

func TestATeamSharesAResultButNotWhatIsPersonal(t *testing.T) {
	c := newClass(t, "slip_days = 1\n"+late+lab1+strings.Replace(lab2, "teams = true\n", "", 1))
	c.follow("ada:red bob:Red cy", early)
	c.handIn("ada", dekker, "right", dayLate)
	c.handIn("bob", filter, "right", "2027-04-02 12:00")
	c.Edit("slip_days = 1\n" + late + lab1 + strings.Replace(lab2, "teams = true", "points = 50", 1))
	assert.Equal(t, "10 9 0", c.scores("ada bob cy"), "Bob's slip day does more elsewhere")
	assert.Equal(t, []string{"ada"}, c.first("bob").TeamMates)
	assert.Empty(t, c.Term("ada").Assignments[1].Work[0].Submissions, "lab2 is Bob's own")

	require.NoError(t, c.pat().Override(t.Context(), "ada", "lab1", new(3.0), "did little"))
	assert.Equal(t, "3 9", c.scores("ada bob"))
	require.NoError(t, c.pat().Excuse(t.Context(), "ada", "lab1", true, "ill"))
	assert.Nil(t, c.first("bob").Excusal)

	stale := c.pat()
	require.NoError(t, c.pat().Extend(t.Context(), "ada", "lab1", time.Time{}, 2, "in hospital"))
	assert.Equal(t, "10", c.scores("bob"))
	assert.Empty(t, c.first("bob").Extension.Why)
	assert.ErrorContains(t, stale.Extend(t.Context(), "bob", "lab1", time.Time{}, 1, "x"), "changed the extension of ada")
	assert.ErrorContains(t, c.pat().Extend(t.Context(), "bob", "lab1", time.Time{}, 0, "x"), "is that of ada")
	require.NoError(t, c.pat().Extend(t.Context(), "bob", "lab1", time.Time{}, 1, "x"))
	assert.Equal(t, 2, c.first("bob").Extension.Days, "the longest holds")
}

func TestATeamSharesMarksAndComments(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		c := class{coursetest.NewClass(t, address, lab1+proof), t}
		c.follow("ada:red bob:red", early)
		c.handIn("ada", dekker, "right", early)
		stale := c.pat()
		_, err := c.pat().Mark(t.Context(), c.mark("ada", 4), c.mark("bob", 3))
		require.ErrorContains(t, err, "who share one")
		changed, err := c.pat().Mark(t.Context(), c.mark("ada", 4), c.mark("bob", 4))
		require.NoError(t, err)
		assert.Equal(t, 1, changed)
		assert.Equal(t, "14 14", c.scores("ada bob"))
		_, err = stale.Mark(t.Context(), c.mark("bob", 1))
		require.ErrorContains(t, err, "after you had looked")

		comment := gradebook.Comment{Student: "bob", Assignment: "lab1", Exercise: dekker, Source: coursetest.Source("right").Hash(), Line: 1, Text: "Why?"}
		require.NoError(t, c.pat().Comment(t.Context(), comment))
		require.Len(t, c.first("ada").Comments, 1)
		require.NoError(t, c.pat().Comment(t.Context(), gradebook.Comment{Student: "ada", Assignment: "lab1", Withdraws: c.first("ada").Comments[0].ID}))
		assert.Empty(t, c.first("bob").Comments)
		c.View(func(l *gradebook.Ledger) { assert.Equal(t, []string{"ada", "bob"}, l.Students()) })
	})
}

func TestAMatesNewsIsNews(t *testing.T) {
	c := newClass(t, lab1)
	c.follow("ada:red bob:red cy", early)
	for name, event := range map[string]func(){
		"a mate's work":   func() { c.Submit("ada", dekker, "hers", early) },
		"the team's work": func() { c.Submit(gradebook.TeamID("red"), dekker, "theirs", early) },
		"an extension":    func() { require.NoError(t, c.pat().Extend(t.Context(), "ada", "lab1", time.Time{}, 1, "ill")) },
	} {
		seen := *c.pat().Seen
		event()
		c.View(func(l *gradebook.Ledger) {
			assert.True(t, l.ChangedSince("bob", seen), name)
			assert.False(t, l.ChangedSince("cy", seen), name)
		})
	}
	seen := *c.pat().Seen
	c.Grade(dekker, "theirs", "")
	c.View(func(l *gradebook.Ledger) { assert.True(t, l.ChangedSince("bob", seen), "a report") })
}

func TestAZeroWaitsForEveryMembersFetch(t *testing.T) {
	c := newClass(t, lab1)
	c.follow("ada:red bob:red", early)
	fetched := func(student, problem string) {
		c.Write(func(tx *gradebook.Tx) error {
			return tx.Fetched(t.Context(), gradebook.Fetch{Student: student, Assignment: "lab1", Exercises: []string{dekker}, Reached: c.Time(cmp.Or(map[string]string{"": after}[problem], early)), Problem: problem})
		})
	}
	fetched("ada", "")
	assert.Nil(t, c.first("ada").Score)
	fetched("bob", "no such repository")
	assert.Equal(t, []string{"the work of bob: no such repository"}, c.first("ada").Doubts)
	c.follow("ada:red", after)
	assert.Equal(t, "0", english.Points(c.first("ada").Score), "nobody fetches a student who has left")
}

func TestOfTwoMembersLastWorkTheBetterCounts(t *testing.T) {
	c := newClass(t, "counts = 'last'\n"+lab1)
	c.follow("ada:red bob:red", early)
	c.handIn("ada", dekker, "right", early)
	c.handIn("bob", dekker, "wrong", early)
	assert.Equal(t, "10 10", c.scores("ada bob"))
	c.handIn("bob", dekker, "worse", "2027-02-02")
	assert.Equal(t, "2 2", c.scores("ada bob"))
}

func TestTeamsFollowTheRosterUntilTheyAreFixed(t *testing.T) {
	const before = "ada:red bob:red cy:blue di:blue eve fay"
	for name, tc := range map[string]struct {
		begun, list, at, mates string // the mates of ada, cy and eve on lab1
	}{
		"nobody has begun":         {"", "ada:red cy:red bob:blue di:blue eve fay", early, "[cy] [ada] []"},
		"one of them has":          {"bob", "ada:red cy:red bob:blue di:blue eve fay", early, "[bob] [di] []"},
		"others have":              {"bob", "ada:red bob:red cy:blue eve:blue di fay", early, "[bob] [eve] [cy]"},
		"it is due":                {"", "ada:red cy:red bob:blue di:blue eve fay", after, "[bob] [di] []"},
		"teams are entered late":   {"", "ada:red bob:red cy:blue di:blue eve:x fay:x", after, "[bob] [di] [fay]"},
		"one has begun alone":      {"fay", "ada:red bob:red cy:blue di:blue eve:x fay:x", early, "[bob] [di] []"},
		"a newcomer":               {"bob", before + " gus:red hal:blue", early, "[bob] [di hal] []"},
		"the roster has no column": {"", "ada bob cy di eve fay", early, "[bob] [di] []"},
		"members leave the course": {"bob", "ada:red cy:blue eve fay", early, "[bob] [] []"},
	} {
		t.Run(name, func(t *testing.T) {
			c := newClass(t, lab1)
			c.follow(before, early)
			if tc.begun != "" {
				c.Submit(tc.begun, dekker, "begun", early)
			}
			c.follow(tc.list, tc.at)
			assert.Equal(t, tc.mates, fmt.Sprint(c.first("ada").TeamMates, c.first("cy").TeamMates, c.first("eve").TeamMates))
			seen := *c.pat().Seen
			c.follow(tc.list, tc.at)
			assert.Equal(t, seen, *c.pat().Seen, "nothing is left to record")
		})
	}
}

func TestAChangeBetweenTheDueDateAndTheFirstFetchIsForTheStaffToDecide(t *testing.T) {
	c := newClass(t, lab1)
	c.follow("ada:red bob:red cy", early)
	const changed = "ada:red bob cy:red"
	assert.True(t, c.follow(changed, after)[0].Undecided)
	_, err := c.listing(changed, after).Keep(t.Context(), c.Course.Assignments, nil, gradebook.Decision{Who: "pat", At: c.Time(after)})
	require.NoError(t, err)
	assert.False(t, c.follow(changed, after)[0].Undecided)
	assert.Equal(t, []string{"bob"}, c.first("ada").TeamMates)
}

func TestNoChangeOfTheRosterMovesAGrade(t *testing.T) {
	const students = "a b c d e f"
	c, random := newClass(t, strings.Replace(lab1, "due = '2027-03-01'\n", "", 1)), rand.New(rand.NewPCG(1, 2))
	for round := range 60 {
		var list []string
		for id := range strings.FieldsSeq(students) {
			if team := []string{"", "x", "y", "z", "gone"}[random.IntN(5)]; team != "gone" {
				list = append(list, id+":"+team)
			}
		}
		before := c.scores(students)
		c.follow(strings.Join(list, " "), early)
		require.Equal(t, before, c.scores(students), list)
		if round%10 == 3 {
			c.handIn(list[random.IntN(len(list))][:1], dekker, fmt.Sprint([]string{"wrong", "right"}[random.IntN(2)], round), early)
		}
	}
	assert.Contains(t, c.scores(students), "10")
}

func TestALaterAssignmentTakesTheNewTeams(t *testing.T) {
	c := newClass(t, lab1+lab2)
	c.follow("ada:red bob:red cy", early)
	c.handIn(gradebook.TeamID("red"), dekker, "right", early)
	held := c.follow("ada:red cy:red bob", after)
	assert.Len(t, held, 2)
	c.handIn(gradebook.TeamID("red"), filter, "right", after)
	assert.Equal(t, "10 10 0", c.scores("ada bob cy"))
	assert.Zero(t, c.Term("bob").Assignments[1].SoFar)
	assert.InDelta(t, 10, c.Term("cy").Assignments[1].SoFar, 0)
}

func TestACorrectionLosesNobodysWork(t *testing.T) {
	for list, want := range map[string]string{
		"ada:red bob cy:red":     "15 2 15", // Bob keeps his own, and Cy's mark gives way to the team's
		"ada:rose bob:rose cy":   "15 15 1",
		"ada bob cy":             "15 15 1",
		"ada:red bob:new cy:new": "15 3 3",
	} {
		t.Run(list, func(t *testing.T) {
			c := newClass(t, lab1+proof)
			c.follow("ada:red bob:red cy", early)
			c.handIn(gradebook.TeamID("red"), dekker, "right", early)
			c.handIn("bob", dekker, "wrong", early)
			_, err := c.pat().Mark(t.Context(), c.mark("bob", 5), c.mark("cy", 1))
			require.NoError(t, err)
			c.correct(list)
			assert.Equal(t, want, c.scores("ada bob cy"))
			assert.Empty(t, c.follow(list, after))
		})
	}
}

func TestTeamsMayBeSetAfterGrading(t *testing.T) {
	c := newClass(t, strings.Replace(lab1, "true", "false", 1))
	c.follow("ada:red bob:red", early)
	c.handIn("ada", dekker, "right", early)
	assert.Equal(t, "10 0", c.scores("ada bob"))
	c.Edit(lab1)
	c.follow("ada:red bob:red", after)
	assert.Equal(t, "10 10", c.scores("ada bob"))
}

func TestARenamedStudentKeepsTheirTeam(t *testing.T) {
	c := newClass(t, lab1)
	c.follow("ada:red bob:red", early)
	c.handIn("ada", dekker, "right", early)
	c.follow("ada:red robert:red", after)
	c.Write(func(tx *gradebook.Tx) error {
		return tx.Rename(t.Context(), gradebook.OfStudent, map[string]string{"bob": "robert"}, "pat")
	})
	assert.Empty(t, c.follow("ada:red robert:red", after))
	assert.Equal(t, "10", c.scores("robert"))
}

const sections = "[assignment.section.'B']\ndue = '%s'\n"

func TestASectionHasItsOwnDateUntilThatHasPassed(t *testing.T) {
	c := newClass(t, late+lab1+fmt.Sprintf(sections, "2027-03-03")+lab2+fmt.Sprintf(sections, "2027-04-03"))
	c.follow("ada::A bob::A cy:red:A di:red:b eve::B", early)
	assert.Empty(t, c.follow("ada::A bob::B cy:red:A di:red:b eve::B", early))
	for _, student := range []string{"ada", "bob", "cy"} {
		c.handIn(student, dekker, "right", dayLate)
	}
	assert.Equal(t, "9 10 10", c.scores("ada bob cy"), "a team has its last section's date")
	assert.Equal(t, "B", c.first("bob").Section)
	require.NoError(t, c.pat().Extend(t.Context(), "eve", "lab1", time.Time{}, 1, "ill"))
	assert.Equal(t, "2027-03-04 23:59:59 UTC", c.Course.Format(c.first("eve").Deadline))

	const swapped = "ada::B bob::A cy:red:A di:red:b eve::B"
	assert.Len(t, c.follow(swapped, after), 2)
	assert.Equal(t, "9 10", c.scores("ada bob"))
	assert.Equal(t, "B", c.Term("ada").Assignments[1].Section)
	c.correct(swapped)
	assert.Equal(t, "10 9", c.scores("ada bob"))
}

func TestAMisspeltSectionIsNoticed(t *testing.T) {
	c := newClass(t, lab1+"[assignment.section.'Tuesday']\ndue = '2027-03-03'\n")
	_, err := c.listing("ada::Teusday", early).Follow(t.Context())
	require.ErrorContains(t, err, `course.toml:7: nobody is in the section "Tuesday"; did you mean "Teusday"?`)
	assert.Contains(t, c.listing("ada:x:Teusday bob::tuesday", early).Notes(nil)[0], `the section of 1 student ("Teusday")`)
}

// BenchmarkClass reports how the time for a class's teams and terms grows from 1,000 students to 5,000.
func BenchmarkClass(b *testing.B) {
	took := map[int]time.Duration{}
	for b.Loop() {
		for _, size := range []int{1000, 5000} {
			c := coursetest.NewClass(b, coursetest.SQLite(b), lab1+fmt.Sprintf(sections, "2027-03-03")+lab2)
			g := groups.Class{Course: c.Course, Book: c.Book}
			for i := range size {
				g.Students = append(g.Students, roster.Student{ID: fmt.Sprint(i), Team: fmt.Sprint(i / 3), Section: "AB"[i%2:][:1]})
			}
			began := time.Now()
			for range 2 {
				_, err := g.Follow(b.Context())
				require.NoError(b, err)
			}
			c.View(func(l *gradebook.Ledger) {
				calculator := scoring.New(c.Course, l)
				for _, s := range g.Students {
					require.NotEmpty(b, calculator.Term(s.ID).Assignments[0].Team)
				}
			})
			took[size] += time.Since(began)
		}
	}
	b.ReportMetric(took[5000].Seconds()/took[1000].Seconds(), "times-longer")
}
