package marksheet_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/export"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/marksheet"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/staff"
)

const courseFile = `[[assignment]]
id = "warmup"
[[assignment.manual]]
name = "proof"
points = 5
deductions = [{ reason = "No invariant", points = 2 }, { reason = "No base case; or a wrong one", points = 0.5 }]
[[assignment.manual]]
name = "Code style"
points = 2
`

var students = []roster.Student{{ID: "007", Name: "Zoë Ada", Email: "z@x"}, {ID: "008", Name: "Ben Bo"}, {ID: "009", Name: "Cy Do"}}

type class struct {
	*coursetest.Class
	t testing.TB
}

func newClass(t testing.TB) class {
	return class{coursetest.NewClass(t, coursetest.SQLite(t), courseFile), t}
}

func (c class) member(name string) staff.Member {
	return staff.Member{Course: c.Course, Book: c.Book, Name: name}
}

func (c class) read(by, text string, overwrite bool) (marksheet.Result, error) {
	sheet, err := roster.ParseSheet([]byte(text), "")
	if err != nil {
		return marksheet.Result{}, err
	}
	im := marksheet.Import{File: "m.csv", Sheet: sheet, Students: students, Of: c.Course.Assignments, Overwrite: overwrite}
	return im.Record(c.t.Context(), c.member(by))
}

func (c class) mustRead(by, text string) marksheet.Result {
	c.t.Helper()
	result, err := c.read(by, text, false)
	require.NoError(c.t, err)
	return result
}

func (c class) mark(by string, score float64, comment string, deductions ...string) {
	_, err := c.member(by).Mark(c.t.Context(), staff.Marking{Student: "007", Assignment: "warmup", Item: "proof", Score: &score, Comment: comment, Deductions: deductions})
	require.NoError(c.t, err)
}

// sheet gives the content of a sheet to fill in.
func (c class) sheet(name string) string {
	grades, err := export.Gather(c.t.Context(), c.Book, c.Course, students, c.Course.Assignments)
	require.NoError(c.t, err)
	file := filepath.Join(c.t.TempDir(), name)
	_, err = grades.WriteMarkSheet(file)
	require.NoError(c.t, err)
	data, err := os.ReadFile(file)
	require.NoError(c.t, err)
	return string(data)
}

func (c class) marks() (all []string) {
	for _, s := range students {
		for _, item := range c.Term(s.ID).Assignments[0].Items {
			if m := item.Mark; m != nil {
				all = append(all, fmt.Sprintf("%s %s %g %q [%s] %s", s.ID, item.Name, *item.Score, m.Comment, marksheet.List(m.Deductions), m.Who))
			}
		}
	}
	return all
}

func TestEveryShapeGivesTheSameMarks(t *testing.T) {
	for name, text := range map[string]string{
		"a column for each item": "student,proof,proof comment,code style\n007,4.5,\"Näh, \"\"so\"\"\",\n008,,,2\n009,,,\n",
		"a row for each mark":    "ID,Assignment,Item,Score,Comment\n007,warmup,Proof,4.5,\"Näh, \"\"so\"\"\"\n008,warmup,code style,2,\n",
		"a German Excel":         "\ufeffMarks;;;\r\n;;;\r\nMatrikelnummer;Proof（5）;Proof: Comments;Code_Style /2\r\n7;4,50;\"Näh, \"\"so\"\"\";-\r\n8;;;2\r\n",
		"by name":                "name\tproof\tcomment proof\tcode style\tnotes\nAda, Zoë\t4.5\tNäh, \"so\"\t\tx\nben bo\t\t\t2\t\nMean\t4.5\t\t2\t\n",
		"a row said twice":       "email,id,proof,proof comment,code style\nz@x,007,4.5,,\nz@x,007,4.5,\"Näh, \"\"so\"\"\",\n,008,,,2\n",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := newClass(t)
			assert.Equal(t, 2, c.mustRead("pat", text).Recorded)
			assert.Equal(t, []string{`007 proof 4.5 "Näh, \"so\"" [] pat`, `008 Code style 2 "" [] pat`}, c.marks())
			assert.Equal(t, 2, c.mustRead("sam", text).Same)
		})
	}
}

func TestOneMistakeRecordsNothingAndEachHasItsRow(t *testing.T) {
	t.Parallel()
	c := newClass(t)
	_, err := c.read("pat", `student,name,proof,proof comment,proof deductions
007,,4,,
008,,6,,
070,,1,,
009,,4/5,,
009,,,Good,
007,,3,,
009,Ben Bo,1,,
,,2,,
008,,1,#NAME?,
008,,4,5,
008,,,,no
008,,,,speling
008,,4,5,fine,too
`, false)
	for _, want := range []string{
		`row 3: "proof" is worth 5 at most`, `row 4: "070" is not on the roster`, `row 5: "4/5" is no score`, "row 6: .* no score",
		"row 7: it disagrees .* row 2", "row 8: the id is Cy Do's", "row 9: .* no student", "row 10: .* formula", "row 11: .* decimals",
		"row 12: .* could be any of", "row 13: .* no deduction", "row 14: it has 6 cells",
	} {
		assert.Regexp(t, "m.csv: "+want, err)
	}
	assert.Empty(t, c.marks())

	_, err = c.read("pat", "student,prof\n007,1\n", false)
	assert.ErrorContains(t, err, `if "prof" does, call it "proof"`)
	_, err = c.read("pat", "student,proof (of 10)\n007,4\n", false)
	assert.ErrorContains(t, err, "out of other points than the item's 5")
	_, err = c.read("pat", "student,score\n007,1\n", false)
	assert.ErrorContains(t, err, "does not say which")
	assert.Equal(t, []string{`these columns are left out, as no item is called so: "stile"`}, c.mustRead("pat", "student,proof,stile\n007,1,1\n").Notes)
}

func TestABlankCellChangesNothing(t *testing.T) {
	t.Parallel()
	c := newClass(t)
	const header = "student,proof,proof comment,proof deductions\n007,"
	for _, step := range [][2]string{
		{",,invariant; No base case; or a wrong one", `2.5 "" [No invariant; No base case; or a wrong one]`},
		{",Why?,", `2.5 "Why?" [No invariant; No base case; or a wrong one]`},
		{",,invariant", `3 "Why?" [No invariant]`},
		{"3.5,,", `3.5 "Why?" [No invariant]`},
		{",,", `3.5 "Why?" [No invariant]`},
	} {
		c.mustRead("pat", header+step[0])
		assert.Equal(t, []string{"007 proof " + step[1] + " pat"}, c.marks())
	}
}

func TestASheetComesBackAsItWent(t *testing.T) {
	t.Parallel()
	c := newClass(t)
	c.mark("sam", 2.25, "-1 for this;\n=2 for \"that\"; @you", "No invariant")
	before := c.marks()
	for _, name := range []string{"m.csv", "m.xlsx"} {
		assert.Equal(t, marksheet.Result{Same: 1}, c.mustRead("pat", c.sheet(name)), name)
	}
	c.mustRead("pat", strings.Replace(c.sheet("m.csv"), "2.25", "3", 1))
	assert.Equal(t, strings.NewReplacer("2.25", "3", "sam", "pat").Replace(before[0]), c.marks()[0])
}

func TestAStaleSheetUndoesNothing(t *testing.T) {
	t.Parallel()
	c := newClass(t)
	c.mark("pat", 2.25, "")
	sheet := c.sheet("m.csv")
	edited := func(score string) string { return strings.Replace(sheet, "2.25", score, 1) }
	c.mustRead("pat", edited("3"))
	assert.Equal(t, 1, c.mustRead("pat", edited("3.5")).Recorded, "one's own sheet can be corrected")

	c.mark("sam", 4, "")
	for _, old := range []string{sheet, edited("3.5"), "student,proof\n007,3\n"} {
		result := c.mustRead("pat", old)
		assert.Zero(t, result.Recorded)
		assert.Regexp(t, "row 2 is out of date, and left out: sam gave 007 4", result.Notes)
	}
	for _, rival := range []string{edited("1"), "student,proof\n007,1\n"} {
		_, err := c.read("pat", rival, false)
		assert.Regexp(t, "row 2: sam gave 007 4 .* --overwrite", err)
	}
	assert.Equal(t, []string{`007 proof 4 "" [] sam`}, c.marks())

	result, err := c.read("pat", sheet, true)
	require.NoError(t, err)
	assert.Regexp(t, "row 2 replaces a mark: sam gave 007 4", result.Notes)
	assert.Equal(t, []string{`007 proof 2.25 "" [] pat`}, c.marks())

	sheet = c.sheet("m.csv")
	c.Write(func(tx *gradebook.Tx) error {
		return tx.Mark(t.Context(), gradebook.Mark{Student: "007", Assignment: "warmup", Item: "proof", OutOf: 5, Who: "sam"})
	})
	assert.Regexp(t, "sam withdrew", c.mustRead("pat", sheet).Notes)
	assert.Empty(t, c.marks())

	_, err = newClass(t).read("pat", sheet, false)
	assert.ErrorContains(t, err, "not from this gradebook")
}

func TestAWorkbookIsReadAsItIsStoredAndNotAsItIsShown(t *testing.T) {
	t.Parallel()
	c := newClass(t)
	workbook := func(score float64, format int) string {
		book, err := excelize.OpenReader(strings.NewReader(c.sheet("m.xlsx")))
		require.NoError(t, err)
		style, err := book.NewStyle(&excelize.Style{NumFmt: format})
		require.NoError(t, err)
		require.NoError(t, book.SetCellValue("Marks", "E3", score))
		require.NoError(t, book.SetCellStyle("Marks", "E3", "E3", style))
		data, err := book.WriteToBuffer()
		require.NoError(t, err)
		return data.String()
	}
	const wholeNumber, percentage = 1, 9
	_, err := c.read("pat", workbook(1, percentage), false)
	assert.ErrorContains(t, err, `row 3: "100%" is no score`)
	c.mustRead("pat", workbook(4.25, wholeNumber))
	assert.Equal(t, []string{`008 proof 4.25 "" [] pat`}, c.marks())
}

func FuzzASheetIsRecordedWholeOrNotAtAll(f *testing.F) {
	f.Add("student,proof,proof comment,proof deductions,sheet version\n007,4,Good,invariant,v1\n8,9,,,\n")
	f.Add("id;item;score\n007;code style;1,5\n")
	c := newClass(f)
	f.Fuzz(func(t *testing.T, text string) {
		revision := func() (r int64) {
			require.NoError(t, c.Book.View(t.Context(), func(l *gradebook.Ledger) error { r = l.Revision(); return nil }))
			return r
		}
		before := revision()
		if result, err := (class{c.Class, t}).read("pat", text, true); err != nil || result.Recorded == 0 {
			assert.Equal(t, before, revision())
		}
	})
}

func TestATeamHasOneRowAndOneMark(t *testing.T) {
	t.Parallel()
	c := newClass(t)
	c.Course.Assignments[0].Teams = true
	c.Write(func(tx *gradebook.Tx) error {
		for _, id := range []string{"007", "009"} {
			require.NoError(t, tx.Place(t.Context(), gradebook.Placement{Student: id, Assignment: "warmup", Kind: gradebook.ByTeam, Name: "red"}))
		}
		return nil
	})
	_, err := c.read("pat", "student,proof\n007,3\n008,1\n009,4\n", false)
	assert.ErrorContains(t, err, `row 4: it disagrees on "proof" with row 2, and 007 and 009 are a team`)
	assert.Equal(t, 1, c.mustRead("pat", "student,proof,proof comment\n007,3,\n009,3,Good.\n").Recorded)
	assert.Equal(t, []string{`007 proof 3 "Good." [] pat`, `009 proof 3 "Good." [] pat`}, c.marks())

	sheet := c.sheet("m.csv")
	assert.Contains(t, sheet, `007,Zoë Ada,"red, with Cy Do",warmup,marked,3,Good.`)
	assert.NotContains(t, sheet, "009")
	assert.Equal(t, marksheet.Result{Same: 1}, c.mustRead("sam", sheet))
}
