package similar

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
	"lockstep/internal/exercise"
)

const (
	striped    = "hashing/striped"
	courseFile = "[[assignment]]\nid = 'a'\nexercises = ['hashing/striped', 'locks/tas']\ndue = '2026-03-01 12:00'\n"
)

// room is a class that hands in the corpus.
type room struct {
	*coursetest.Class
	t        *testing.T
	texts    map[string]string
	random   *rand.Rand
	students []roster.Student
	minutes  int
}

func newRoom(t *testing.T, address string) *room {
	return &room{Class: coursetest.NewClass(t, address, courseFile), t: t, texts: corpus(t, striped), random: rand.New(rand.NewPCG(3, 4))}
}

func (r *room) handIn(student, id, text string) {
	if !slices.ContainsFunc(r.students, func(s roster.Student) bool { return s.ID == student }) {
		r.students = append(r.students, roster.Student{ID: student})
	}
	r.minutes++
	r.Submit(student, id, text, time.Date(2026, 2, 1, 0, r.minutes, 0, 0, time.UTC).Format("2006-01-02 15:04"))
}

// honest has students s1, s2… hand in the solutions of those numbers.
func (r *room) honest(count int) {
	for n := 1; n <= count; n++ {
		r.handIn(fmt.Sprint("s", n), striped, r.texts[fmt.Sprint(n)])
	}
}

func (r *room) copyOf(name string) string {
	return disguise(r.t, starterFor(r.t, striped), r.texts[name], r.random)
}

func (r *room) class(earlier ...string) Class {
	return Class{Course: r.Course, Book: r.Book, Students: r.students, Earlier: earlier}
}

func (r *room) find(id string) (result *Result, pairs []string) {
	r.t.Helper()
	result, err := r.class().Find(r.t.Context(), id)
	require.NoError(r.t, err)
	for _, p := range result.Pairs {
		pairs = append(pairs, p.A.ID+"+"+p.B.ID)
	}
	return result, pairs
}

func TestCopiesAreFoundInAClassOfSixBeforeGrading(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		r := newRoom(t, address)
		r.honest(4)
		r.handIn("rewriter", striped, r.texts["2 copy"])
		r.handIn("renamer", striped, r.copyOf("4"))
		result, pairs := r.find(striped)
		require.Equal(t, []string{"s4+renamer", "s2+rewriter"}, pairs)
		assert.Equal(t, 1.0, result.Pairs[0].Similarity)
		assert.Empty(t, result.Notes)
		_, found := result.Pair("rewriter", "s2")
		assert.True(t, found)
		_, found = result.Pair("s1", "s2")
		assert.False(t, found)
	})
}

func TestWhatFiveHaveInCommonIsDiscounted(t *testing.T) {
	r := newRoom(t, coursetest.SQLite(t))
	r.honest(6)
	for _, student := range []string{"a", "b", "c"} {
		r.handIn(student, striped, r.copyOf("3"))
		r.handIn(student, striped, r.copyOf("3")) // a student counts once
	}
	_, pairs := r.find(striped)
	assert.ElementsMatch(t, []string{"s3+a", "s3+b", "s3+c", "a+b", "a+c", "b+c"}, pairs)

	r.handIn("d", striped, r.copyOf("3"))
	result, pairs := r.find(striped)
	assert.Empty(t, pairs)
	assert.Contains(t, result.Notes, "5 solutions are the same throughout, and so are discounted as common: s3, a, b, c, d.")

	// A small change to what is common does not make two students a pair.
	tweaked := strings.Replace(r.texts["3"], "from<<1", "from+from", 1)
	r.handIn("e", striped, tweaked)
	r.handIn("f", striped, tweaked)
	_, pairs = r.find(striped)
	assert.Empty(t, pairs)
}

func TestAWholeCopyIsFoundEvenIfEachPartIsCommon(t *testing.T) {
	given, random, class := starterFor(t, striped), rand.New(rand.NewPCG(5, 6)), map[string]string{}
	for i := range 300 {
		class[fmt.Sprint(i)] = follower(random)
	}
	class["copy"] = disguise(t, given, class["7"], random)
	assert.Equal(t, map[string]float64{"7+copy": 1}, pairsAmong(given, class))
}

func TestAShortExerciseIsSaidToBe(t *testing.T) {
	r := newRoom(t, coursetest.SQLite(t))
	for _, student := range []string{"a", "b", "c"} {
		r.handIn(student, "locks/tas", solutionIn(t, referenceDir, "locks/tas"))
	}
	result, pairs := r.find("locks/tas")
	assert.Empty(t, pairs)
	assert.True(t, result.TooShort)
	assert.Contains(t, result.Notes[0], "too short to tell: 3 of 3")

	result, _ = r.find(striped)
	assert.Equal(t, &Result{Exercise: striped}, result, "there is nothing to say of no work")
}

func TestTheStarterIsDiscounted(t *testing.T) {
	texts := corpus(t, striped)
	given := newStarter(map[string][]byte{"a.go": []byte(strings.Replace(texts["5"], "s.resize()", `panic("TODO")`, 1))})
	class := map[string]string{"a": texts["5"], "b": disguise(t, given, texts["5"], rand.New(rand.NewPCG(1, 1)))}
	assert.Empty(t, pairsAmong(given, class))
	assert.NotEmpty(t, pairsAmong(starterFor(t, striped), class))
}

func TestLiveCodeThatIsAddedHidesNothing(t *testing.T) {
	texts := corpus(t, striped)
	padded := []byte(texts["2"] + "func init() {\n")
	for i := range 200 {
		padded = fmt.Appendf(padded, "g(%s%sc)\n", strings.Repeat("a+", i%13), strings.Repeat("b*", i%17))
	}
	assert.Equal(t, map[string]float64{"a+b": 1}, pairsAmong(starterFor(t, striped), map[string]string{"a": texts["2"], "b": string(padded) + "}"}))
}

func TestWhichSubmissionsAreCompared(t *testing.T) {
	r := newRoom(t, coursetest.SQLite(t))
	r.honest(3)
	// The copy counts, and lies among many other submissions.
	best := r.copyOf("1")
	for n := range 20 {
		text := fmt.Sprintf("%s// %d\n", r.texts["7"], n)
		if n == 3 {
			text = best
		}
		r.handIn("buried", striped, text)
		r.Grade(striped, text, map[bool]exercise.Check{false: exercise.Sequential}[n == 3])
	}
	// The copy came first, and was replaced.
	r.handIn("reformed", striped, r.texts["2"])
	r.handIn("reformed", striped, r.texts["8"])
	r.Grade(striped, r.texts["8"], "")

	result, pairs := r.find(striped)
	require.ElementsMatch(t, []string{"s1+buried", "s2+reformed"}, pairs)
	buried, _ := result.Pair("s1", "buried")
	reformed, _ := result.Pair("s2", "reformed")
	assert.True(t, buried.B.Counts)
	assert.False(t, reformed.B.Counts)

	sets, err := r.class().handedIn(t.Context(), []string{striped})
	require.NoError(t, err)
	assert.Len(t, sets[0].authors[3].solutions, mostVersions)
}

func (r *room) team(name string, members ...string) {
	r.Write(func(tx *gradebook.Tx) (err error) {
		for _, id := range members {
			r.students = append(r.students, roster.Student{ID: id})
			err = errors.Join(err, tx.Place(r.t.Context(), gradebook.Placement{Student: id, Assignment: "a", Kind: gradebook.ByTeam, Name: name}))
		}
		return err
	})
}

func TestATeamIsOneAuthor(t *testing.T) {
	r := newRoom(t, coursetest.SQLite(t))
	r.Edit(courseFile + "teams = true\n")
	team := []string{"a", "b", "c", "d", "e"}
	r.team("Red", team...)
	for _, student := range append(team, "outsider") {
		r.handIn(student, striped, r.copyOf("1"))
	}
	result, pairs := r.find(striped)
	require.Equal(t, []string{"a+outsider"}, pairs)
	pair, found := result.Pair("outsider", "d")
	require.True(t, found)
	assert.Equal(t, team[1:], pair.A.Mates)
}

func TestWorkThatATeamOnceSharedIsNoCopy(t *testing.T) {
	r := newRoom(t, coursetest.SQLite(t))
	r.team("Red", "a", "b") // and the assignment has teams no longer
	r.Submit(gradebook.TeamID("Red"), striped, r.texts["1"], "2026-02-01 10:00")
	result, pairs := r.find(striped)
	assert.Empty(t, pairs)
	assert.Equal(t, 1, result.Compared)
}

func TestSharedLinesAreMarked(t *testing.T) {
	r := newRoom(t, coursetest.SQLite(t))
	source := r.texts["11"]
	at := strings.Index(source, "type shard")
	r.handIn("a", striped, source)
	r.handIn("b", striped, source[:at]+"func unused() {\n\tprintln(1)\n}\n\n"+source[at:])
	result, _ := r.find(striped)
	a, b, err := result.Pairs[0].Files(t.Context(), r.Book)
	require.NoError(t, err)
	require.Equal(t, source, a[0].Text)
	require.Len(t, b[0].Shared, len(a[0].Shared))

	marked := map[string]bool{}
	for i, span := range b[0].Shared {
		assert.Equal(t, Span{span.First - 4, span.Last - 4, "a.go", span.OtherLine + 4}, a[0].Shared[i])
		for _, line := range strings.Split(b[0].Text, "\n")[span.First-1 : span.Last] {
			marked[strings.TrimSpace(line)] = true
		}
	}
	assert.True(t, marked["sh.lists = make([][]int, sh.total)"])
	assert.False(t, marked["println(1)"])
	assert.False(t, marked["package striped"])
}

func writeFiles(t *testing.T, dir string, files map[string]string) {
	for name, text := range files {
		require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o700))
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
}

func TestEarlierWorkInAnyLayout(t *testing.T) {
	r := newRoom(t, coursetest.SQLite(t))
	r.honest(9)
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(r.texts["6"], "\n", "\r\n"))
	require.NoError(t, err)
	at := strings.Index(r.texts["2"], "func (s *Set) grow")
	files := map[string]string{
		"sources/hashing/striped/007/set.go": r.copyOf("1"),
		"2025/kim/hashing/striped/a.go":      r.texts["2"][:at],
		"2025/kim/hashing/striped/b.go":      "package striped\n" + r.texts["2"][at:],
		"loose/x.go":                         r.texts["3"],
		"loose/y.go":                         r.texts["4"],
		"web/set.go":                         strings.NewReplacer("New(", "NewSet(", "package striped", "package main").Replace(r.texts["5"]),
		"notepad/SET.GO":                     wide,
		// These are left out.
		"2025/kim/hashing/chained/set.go": r.texts["7"],
		"2025/kim/.git/set.go":            r.texts["8"],
		"2025/kim/set_test.go":            r.texts["9"],
		"big/set.go":                      r.texts["9"] + strings.Repeat("\n", maxFileBytes),
		"2024.zip":                        "PK",
	}
	for i := range common {
		files[fmt.Sprintf("z/mirror%d/set.go", i)] = r.texts["3"]
	}
	writeFiles(t, filepath.Join(r.Course.Dir, EarlierFolder), files)
	result, pairs := r.find(striped)
	assert.ElementsMatch(t, []string{
		"s1+earlier/sources/hashing/striped/007", "s2+earlier/2025/kim/hashing/striped", "s3+earlier/loose/x.go",
		"s4+earlier/loose/y.go", "s5+earlier/web", "s6+earlier/notepad",
	}, pairs)
	assert.Equal(t, []string{
		"Left out, as not a plain file of at most 256 KB: " + filepath.FromSlash("earlier/big/set.go."),
		"Archives are not read, so unpack them: " + filepath.FromSlash("earlier/2024.zip."),
	}, result.Notes)

	pair, _ := result.Pair("s2", "earlier/2025/kim/hashing/striped")
	_, theirs, err := pair.Files(t.Context(), r.Book)
	require.NoError(t, err)
	require.Len(t, theirs, 2)
	assert.NotEmpty(t, theirs[1].Shared)
}

func TestAFolderThatGivesNothingIsRefused(t *testing.T) {
	r, dir := newRoom(t, coursetest.SQLite(t)), t.TempDir()
	writeFiles(t, dir, map[string]string{"2024.zip": "PK"})
	_, err := r.class(dir).Find(t.Context(), striped)
	assert.ErrorContains(t, err, "unpack any archives")
	_, err = r.class(filepath.Join(dir, "typo")).Find(t.Context(), striped)
	assert.ErrorContains(t, err, "there is no "+filepath.Join(dir, "typo"))
}

func TestHugeWorkIsCutAndSaidToBe(t *testing.T) {
	r := newRoom(t, coursetest.SQLite(t))
	r.honest(2)
	r.handIn("huge", striped, r.texts["1"]+"func init() {\n"+strings.Repeat("g(a)\n", maxTokens/3)+"}")
	result, pairs := r.find(striped)
	assert.Equal(t, []string{"s1+huge"}, pairs)
	assert.Equal(t, []string{"Too large to be compared in full: the work of huge."}, result.Notes)
}
