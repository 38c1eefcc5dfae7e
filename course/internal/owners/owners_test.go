package owners_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/owners"
	"lockstep/course/internal/roster"
)

const mutex = "[[assignment]]\nid = 'mutex'\n"

// students reads rows of "id,name,email,github" with semicolons between them.
func students(text string) (list []roster.Student) {
	for row := range strings.SplitSeq(text, ";") {
		cells := strings.Split(row+",,,", ",")
		list = append(list, roster.Student{ID: cells[0], Name: cells[1], Email: cells[2], GitHub: cells[3]})
	}
	return list
}

// noticed gives the changes as "old>new", and then settles them as rename would.
func noticed(t *testing.T, c *coursetest.Class, list []roster.Student) string {
	register, err := owners.Read(t.Context(), c.Book, c.Course, list)
	require.NoError(t, err)
	var changes []string
	for _, change := range register.Changes {
		changes = append(changes, change.Old+">"+change.New)
	}
	assert.Equal(t, len(changes) > 0, owners.Check(t.Context(), c.Book, c.Course, list) != nil)
	require.NoError(t, register.Rename(t.Context(), register.Changes, "me"))
	assert.NoError(t, owners.Check(t.Context(), c.Book, c.Course, list), "once settled, nothing is noticed")
	return strings.Join(changes, " ")
}

func TestWhichChangesOfARosterAreNoticed(t *testing.T) {
	for name, tc := range map[string]struct {
		before, after, want string
		unseen              bool // as in a gradebook of the first release
	}{
		"leading zeros are lost":             {before: "0001;0002", after: "1;2", want: "0001>1 0002>2"},
		"the case of one id changes":         {before: "s1;s2", after: "S1;s2", want: "s1>S1"},
		"likewise in a released book":        {before: "s01,Ada;s2,Bo", after: "S1,Ada;s2,Bo", want: "s01>S1", unseen: true},
		"a new id with the same email":       {before: "1,Ada King,a@x;2,Bo", after: "77,Ada Byron,A@x;2,Bo", want: "1>77"},
		"a new id with the same GitHub name": {before: "1,,,ada;2", after: "77,,,Ada;2", want: "1>77"},
		"a new id with the same name":        {before: "1,Ada King;2,Bo", after: "77,King Ada;2,Bo", want: "1>77"},
		"the email stood in for the id":      {before: "a@x;b@x", after: "1,Ada,a@x;2,Bo,b@x", want: "a@x>1 b@x>2", unseen: true},
		"an email that is the id changes":    {before: "a@x,Ada,a@x;b@x,Bo,b@x", after: "a@y,Ada,a@y;b@x,Bo,b@x", want: "a@x>a@y"},
		"two ids change places":              {before: "1,Ada;2,Bo", after: "2,Ada;1,Bo", want: "1>2 2>1"},
		"a newcomer shifts the numbers":      {before: "1,Bo;2,Cy", after: "1,Ada;2,Bo;3,Cy", want: "1>2 2>3"},
		"every id changes without a clue":    {before: "1;2", after: "a;b", want: "1> 2>"},
		"an id goes to somebody else":        {before: "1,Ada,a@x;2,Bo", after: "1,Cy,c@x;2,Bo", want: "1>"},

		"one leaves":                        {before: "1,Ada;2,Bo", after: "2,Bo"},
		"one leaves and another joins":      {before: "1,Ada;2,Bo", after: "2,Bo;3,Cy"},
		"likewise without names":            {before: "1;2", after: "2;3"},
		"likewise, and never seen before":   {before: "1,Ada;2,Bo", after: "2,Bo;3,Cy", unseen: true},
		"a namesake joins":                  {before: "1,Li Wei,a@x;2,Bo", after: "2,Bo;3,Li Wei,c@x"},
		"a namesake stays":                  {before: "1,Li Wei;2,Li Wei", after: "2,Li Wei"},
		"007 leaves and 7 stays":            {before: "007;7", after: "7"},
		"an email is a placeholder":         {before: "1,Ada,-;2,Bo,-", after: "2,Bo,-;3,Cy,-"},
		"a name is corrected":               {before: "1,Ada,a@x;2,Bo", after: "1,Augusta,a@x;2,Bob"},
		"GitHub names were mixed up":        {before: "1,Ada,,bo;2,Bo,,ada", after: "1,Ada,,ada;2,Bo,,bo"},
		"a real class replaces the samples": {before: "0001,Ada Example;0002,Ben Sample", after: "1,Grace Hopper;2,Alan Turing"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := coursetest.NewClass(t, coursetest.SQLite(t), mutex)
			if !tc.unseen {
				require.NoError(t, owners.Check(t.Context(), c.Book, c.Course, students(tc.before)))
			}
			for _, s := range students(tc.before) {
				c.Submit(s.ID, "mutex/dekker", s.ID, "2027-03-01")
			}
			assert.Equal(t, tc.want, noticed(t, c, students(tc.after)))
		})
	}
}

func TestARepositoryAloneIsARecord(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		c := coursetest.NewClass(t, address, mutex)
		for _, ids := range []string{"1", "0001"} { // an id that was given up is new when it comes back
			require.NoError(t, owners.Check(t.Context(), c.Book, c.Course, students(ids)))
		}
		_, err := c.Book.DB.ExecContext(t.Context(), `INSERT INTO github_repos (student, repo, name) VALUES ('0001', 5, 'coursework-0001')`)
		require.NoError(t, err)
		assert.Equal(t, "0001>1", noticed(t, c, students("1")))
		var student string
		require.NoError(t, c.Book.DB.QueryRowContext(t.Context(), `SELECT student FROM github_repos`).Scan(&student))
		assert.Equal(t, "1", student)
	})
}

func TestWhichChangesOfAssignmentsAreNoticed(t *testing.T) {
	file := func(sets string) (text string) {
		for set := range strings.FieldsSeq(sets) {
			id, exercises, _ := strings.Cut(set, "=")
			text += fmt.Sprintf("[[assignment]]\nid = '%s'\nexercises = ['mutex/%s']\n", id, strings.ReplaceAll(exercises, ",", "', 'mutex/"))
		}
		return text
	}
	for name, tc := range map[string]struct {
		before, after, want string
		unseen              bool
	}{
		"a new id":                    {before: "a=dekker b=filter", after: "lab1=dekker b=filter", want: "a>lab1"},
		"likewise in a released book": {before: "a=dekker b=filter", after: "lab1=dekker b=filter", want: "a>lab1", unseen: true},
		"and another exercise":        {before: "a=dekker", after: "lab1=dekker,bakery", want: "a>lab1"},
		"two ids change places":       {before: "a=dekker b=filter", after: "b=dekker a=filter", want: "a>b b>a"},
		"one is folded into another":  {before: "a=dekker b=filter", after: "b=dekker,filter", want: "a>"},
		"one is dropped, one added":   {before: "a=dekker b=filter", after: "b=filter c=bakery"},
		"an exercise moves":           {before: "a=dekker,bakery b=filter", after: "a=dekker b=filter,bakery"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := coursetest.NewClass(t, coursetest.SQLite(t), file(tc.before))
			if !tc.unseen {
				require.NoError(t, owners.Check(t.Context(), c.Book, c.Course, students("ada")))
			}
			for _, a := range c.Course.Assignments {
				c.Write(func(tx *gradebook.Tx) error {
					require.NoError(t, tx.Override(t.Context(), gradebook.Override{Student: "ada", Target: a.Exercises[0].ID, Score: new(1.0)}))
					return tx.Extend(t.Context(), gradebook.Extension{Student: "ada", Assignment: a.ID, Days: 1})
				})
			}
			c.Edit(file(tc.after))
			assert.Equal(t, tc.want, noticed(t, c, students("ada")))
		})
	}
}
