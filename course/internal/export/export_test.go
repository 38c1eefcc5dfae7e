package export

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
)

func column(t *testing.T, rows [][]string, heading string) (cells []string) {
	i := slices.Index(rows[0], heading)
	require.GreaterOrEqual(t, i, 0, heading)
	for _, row := range rows[1:] {
		cells = append(cells, append(row, make([]string, len(rows[0]))...)[i])
	}
	return cells
}

func TestCSVHasTotalsAndPartsAndNoFormula(t *testing.T) {
	c, g := fullClass(t)
	rows := c.records(g, CSV)
	assert.Equal(t, mutexTotals, column(t, rows, "mutex"))
	assert.Equal(t, []string{"1000", "875", "200", "0", "0", "", "", "", "1000"}, column(t, rows, "mutex/filter"))
	assert.Equal(t, []string{"Zoë, the first", "'=1+1", "x;' @SUM(A1)"}, column(t, rows, "name")[:3])
	assert.Equal(t, "overridden by prof: in hospital", column(t, rows, "mutex notes")[4])
	assert.Equal(t, "8.75", column(t, rows, "warmup")[0], "this assignment takes no slip day")
	for _, start := range []string{"+", "-", "@", " =", "\t=", "\r=", "＝"} {
		assert.Equal(t, byte('\''), text(start + "1").csv()[0], start)
	}
}

func TestAWorkbookKeepsTextAndNumbersApart(t *testing.T) {
	c, g := fullClass(t)
	book, err := excelize.OpenReader(bytes.NewReader(c.bytes(g, XLSX)))
	require.NoError(t, err)
	require.Equal(t, []string{"Grades", "Assignments", "Exercises"}, book.GetSheetList())
	rows, err := book.GetRows("Grades")
	require.NoError(t, err)
	assert.Equal(t, mutexTotals, column(t, rows, "mutex"))
	assert.Equal(t, []string{"007", "=1+1"}, []string{rows[1][0], rows[2][1]})
	for name, want := range map[string]excelize.CellType{"A2": excelize.CellTypeInlineString, "B3": excelize.CellTypeInlineString, "E2": excelize.CellTypeUnset} {
		kind, err := book.GetCellType("Grades", name)
		require.NoError(t, err)
		assert.Equal(t, want, kind, name)
	}
	rows, err = book.GetRows("Exercises")
	require.NoError(t, err)
	assert.Equal(t, []string{"late", "=1+1", "mutex", "mutex/peterson", "875", "1000", "pass", "1000", "2", "12.5", "2027-03-03 23:59:59 UTC", "c0ffee"}, rows[4][:12])
}

func TestJSONHasOneTotalForEachStudentAndAssignment(t *testing.T) {
	c, g := fullClass(t)
	data := c.bytes(g, JSON)
	var totals []map[string]any
	require.NoError(t, json.Unmarshal(data, &totals))
	require.Len(t, totals, 2*len(everybody))
	for i, s := range everybody {
		var want any
		if points, err := strconv.ParseFloat(mutexTotals[i], 64); err == nil {
			want = points
		}
		assert.Subset(t, totals[2*i], map[string]any{"student": s.ID, "assignment": "mutex", "score": want, "max_score": 2000.0, "final": i < 5})
	}
	assert.Subset(t, totals[2], map[string]any{"days_late": 2.0, "slip_days": 1.0})
	assert.NotContains(t, string(data), fmt.Sprint(c.book.Seed()))
}

func TestFinalWaitsForWhatCouldChangeATotalUntilItIsOverridden(t *testing.T) {
	c, _ := fullClass(t)
	mutex := c.course.Assignments[:1]
	g := c.gather(mutex, everybody...)
	all, blank, open := g.Count()
	assert.Equal(t, []int{9, 3, 1}, []int{all, blank, open})
	assert.Regexp(t, `(?s)not been fetched since \(unseen\).*not graded yet \(waiting\).*the disk is full \(error\).*provisional.*\(provisional\)`, g.CheckFinal())
	for _, s := range everybody[5:] {
		require.Error(t, c.gather(mutex, everybody...).CheckFinal())
		c.write(func(tx *gradebook.Tx) { c.override(tx, s.ID, 1) })
	}
	assert.NoError(t, c.gather(mutex, everybody...).CheckFinal())
}

func TestAFileIsReplacedWholeOrLeftAlone(t *testing.T) {
	c := newClass(t)
	g := c.gather(c.course.Assignments, roster.Student{ID: "octocat", IDSource: roster.FromGitHub})
	dir := t.TempDir()
	file := filepath.Join(dir, "grades.csv")
	require.NoError(t, os.WriteFile(file, []byte("earlier"), 0o600))
	require.Error(t, g.WriteFile(file, Moodle))
	assert.Equal(t, map[string]string{"grades.csv": "earlier"}, filesIn(t, dir))
	require.NoError(t, g.WriteFile(file, CSV))
	want := string(c.bytes(g, CSV))
	assert.Equal(t, map[string]string{"grades.csv": want}, filesIn(t, dir))
	assert.ErrorContains(t, g.WriteFile(dir, CSV), "is a folder")
	assert.ErrorContains(t, g.WriteFile(filepath.Join(dir, "no", "g.csv"), CSV), "check that its folder exists")
	if runtime.GOOS != "windows" {
		link := filepath.Join(t.TempDir(), "link")
		require.NoError(t, os.Symlink(file, link))
		require.NoError(t, g.WriteFile(link, JSON))
		assert.Equal(t, map[string]string{"grades.csv": string(c.bytes(g, JSON))}, filesIn(t, dir))
	}
}

func filesIn(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	require.NoError(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(filepath.Join(dir, name))
		files[name] = string(data)
		return err
	}))
	return files
}

func TestSourcesAreTheCountedOnesInFoldersOfTheirOwn(t *testing.T) {
	c := newClass(t)
	warmup := c.course.Assignments[1]
	students := []roster.Student{{ID: "007"}, {ID: "../a b"}, {ID: "../A/B"}, {ID: "waiting"}}
	c.write(func(tx *gradebook.Tx) {
		for _, s := range students[:3] {
			c.submit(tx, s.ID, warmup, -day, "pass")
			c.submit(tx, s.ID, warmup, 0, "fail")
		}
		c.submit(tx, "waiting", warmup, 0, "waiting")
	})
	g, dir := c.gather(c.course.Assignments, students...), t.TempDir()
	count, err := g.WriteSources(t.Context(), c.book, dir)
	require.NoError(t, err)
	assert.Equal(t, 3, count)
	want := map[string]string{}
	for i, folder := range []string{"007", "_.._a_b", "_.._A_B~2"} {
		want["warmup/counter/"+folder+"/lock.go"] = "// pass by " + students[i].ID
		want["warmup/counter/"+folder+"/util_spin.go"] = "package util"
	}
	_, err = g.WriteSources(t.Context(), c.book, dir)
	assert.ErrorContains(t, err, "is not an empty folder")
	assert.Equal(t, want, filesIn(t, dir))
}
