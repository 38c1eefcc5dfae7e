package roster

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestACanvasExportGivesItsPointsInAnyLocale(t *testing.T) {
	for _, text := range []string{
		"Student,ID,SIS User ID,Section,Lab (a) (51),Quiz (52),Exam (53),Final Score\n,,,,Manual Posting,,,\n" +
			"    Points Possible,,,,\"1,000.50\",40,,(read only)\n\"Lee, Al\",7,007,A,1,2,3,4\n",
		"Student;ID;SIS User ID;Section;Lab (a) (51);Quiz (52);Final Score\n    Mögliche Punkte;;;;1.000,50;40,00;(read only)\nLee, Al;7;007;A;1;2;3\n",
	} {
		r, err := parse("roster.csv", []byte(text), "")
		require.NoError(t, err)
		assert.Equal(t, []CanvasAssignment{{"Lab (a)", "51", 1000.5}, {"Quiz", "52", 40}}, r.Canvas)
	}
}

func TestMoodlesLabelIsNoStudentNumber(t *testing.T) {
	for id, want := range map[string]IDSource{
		"Participant 2231": FromMoodle, "Participante 2231": FromMoodle, "Teilnehmer/in2231": FromMoodle, "Участник 2231": FromMoodle, "参加者 2231": FromMoodle,
		"2231": FromNumber, "s2231": FromNumber, "student2231": FromNumber, "CS 2231": FromNumber,
	} {
		r, err := parse("grades.csv", []byte("Identifier,Full name,Email address,Status,Grade\n"+id+",Al Lee,al@example.edu,Submitted,\n"), "")
		require.NoError(t, err)
		assert.Equal(t, Student{ID: id, Name: "Al Lee", Email: "al@example.edu", IDSource: want}, r.Students[0])
	}
}
