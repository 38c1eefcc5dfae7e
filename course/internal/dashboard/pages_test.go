package dashboard

import (
	"context"
	"html"
	"math/rand/v2"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
)

const counter = "warmup/counter"

var (
	markup   = regexp.MustCompile(`(?s)<style>.*?</style>|<script>.*?</script>|<[^>]*>`)
	tableRow = regexp.MustCompile(`(?s)<th scope="row" class="who">.*?</tr>`)
)

// words gives what a reader sees of some HTML.
func words(page string) string {
	return strings.Join(strings.Fields(html.UnescapeString(markup.ReplaceAllString(page, " "))), " ")
}

func rows(page string) (found []string) {
	for _, row := range tableRow.FindAllString(page, -1) {
		found = append(found, words(row))
	}
	return found
}

// link gives the address of the first link whose words hold some text.
func link(t *testing.T, page, text string) string {
	t.Helper()
	for _, anchor := range regexp.MustCompile(`(?s)<a [^>]*?href="([^"]*)[^>]*>(.*?)</a>`).FindAllStringSubmatch(page, -1) {
		if strings.Contains(words(anchor[2]), text) {
			return html.UnescapeString(anchor[1])
		}
	}
	require.Failf(t, "no such link", "%q in %s", text, words(page))
	return ""
}

// smallClass has a student in each state.
func smallClass(t *testing.T) *school { return smallClassAt(t, coursetest.SQLite(t)) }

func smallClassAt(t *testing.T, database string) *school {
	s := schoolAt(t, database, 1, []roster.Student{
		{ID: "1", Name: "Zoe"}, {ID: "2", Name: "Émile", GitHub: "zola"}, {ID: "3", Name: "Bo"},
		{ID: "4", Name: "Cy"}, {ID: "5", Name: "Di"}, {ID: "6", Name: "Al"}, {ID: "7", Name: "Gus"},
	}...)
	s.write(func(tx *gradebook.Tx) {
		s.grade(tx, "1", counter, -2, "deadlock")
		s.grade(tx, "1", counter, 1, "")
		s.grade(tx, "2", counter, 0, "data race")
		s.grade(tx, "3", counter, 0, "data race")
		s.grade(tx, "gone", counter, 0, "data race")
		s.submit(tx, "4", counter, 0)
		require.NoError(t, tx.Fault(t.Context(), s.submit(tx, "5", counter, 0), "the disk is full"))
		require.NoError(t, tx.Override(t.Context(), gradebook.Override{Student: "7", Target: counter, Score: new(7.5), Decision: gradebook.Decision{Who: "grace", Why: "oral exam"}}))
	})
	return s
}

func TestTheClassPagesOnBothDatabases(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, database string) {
		s := smallClassAt(t, database)
		gridShowsSortsAndSearches(t, s)
		findingLeadsToStudentsAndReports(t, s)
	})
}

func gridShowsSortsAndSearches(t *testing.T, s *school) {
	page := s.get("./")
	assert.Equal(t, []string{"Al 6 –", "Bo 3 2 20% 2", "Cy 4 …", "Di 5 !", "Émile 2 2 20% 2", "Gus 7 7.5 75% 7.5", "Zoe 1 9 90% 9"}, rows(page))
	assert.Contains(t, words(page), "students 7 with a score 4 mean, out of 10 5.13 median 4.75")
	assert.Contains(t, words(page), "1 passed 2 failed 1 overridden 1 waiting 1 in error 1 missing")

	initials := func(page string) (order string) {
		for _, row := range rows(page) {
			order += string([]rune(row)[0])
		}
		return order
	}
	ascending := s.get(link(t, page, "counter"))
	assert.Equal(t, "BÉGZACD", initials(ascending), "no score is not a low score")
	assert.Equal(t, "ZGBÉACD", initials(s.get(link(t, ascending, "counter"))))
	for query, want := range map[string]string{"sort=-total": "ZGBÉACD", "sort=term": "BÉGZACD", "sort=id": "ZÉBCDAG", "sort=-name": "ZGÉDCBA", "q=EMI": "É", "q=zo": "ÉZ", "q=zo+2": "É", "q=nobody": ""} {
		assert.Equal(t, want, initials(s.get("./?"+query)), query)
	}
}

func TestPagingShowsEachStudentOnce(t *testing.T) {
	s := newSchool(t, 1, crowd(2*rowsPerPage+1)...)
	seen, page := map[string]bool{}, s.get("./?sort=-id&page=-3")
	for range 2 {
		require.Len(t, rows(page), rowsPerPage)
		for _, row := range rows(page) {
			seen[row] = true
		}
		page = s.get(link(t, page, "Next"))
	}
	assert.Len(t, seen, 2*rowsPerPage)
	assert.Equal(t, []string{"Student 00000 00000 –"}, rows(page))
	assert.Equal(t, rows(page), rows(s.get("./?sort=-id&page=99999999999999999999")))
}

func findingLeadsToStudentsAndReports(t *testing.T, s *school) {
	page := s.get("./exercises")
	assert.Regexp(t, "at fault Next 2 students data race schedules 2$", words(page), "only what counts, of those on the roster")
	assert.Equal(t, []string{"Bo 3 2 2", "Émile 2 2 2"}, rows(s.get(link(t, page, "data race"))))

	page = s.get(link(t, s.get("./"), "Zoe"))
	assert.Regexp(t, `fail deadlock schedules, consistency 2 2/10 .* pass report 10 1 day, −10% counts 9/10`, words(page))
	report := s.get(link(t, page, "deadlock"))
	assert.Contains(t, report, `class="timeline"`)
	assert.NotContains(t, report, strconv.FormatUint(s.book.Seed(), 10))
	assert.Contains(t, words(s.get("./student?id=7")), "overridden by grace : oral exam counts 7.5/10")
	assert.Contains(t, words(s.get("./student?id=gone")), "no longer on the roster")

	for _, address := range []string{
		"./nothing", "./student?id=8", "./report?student=4&submission=1", "./?assignment=x", "./?exercise=x",
		"./work?student=1", "./work?student=8&assignment=warmup", "./download?student=2&submission=3", "./answer?student=1&answer=1",
		"./next?assignment=x", "./case?code=x", "./similar?exercise=x",
	} {
		assert.Equal(t, http.StatusNotFound, s.request(address).Code, address)
	}
}

func TestTheQueueShowsJobsAndErrors(t *testing.T) {
	s := smallClass(t)
	opts := s.options()
	opts.Queue = func(context.Context) (Queue, error) {
		return Queue{Queued: 12, Running: 3, Workers: []Worker{{Name: "lab-1", Version: "v", Slots: 2}}, Notes: []string{"held"}}, nil
	}
	s.site = New(opts)
	assert.Regexp(t, `held .* running 3 queued 12 scores to come 1 .* lab-1 v 2 .* Di warmup/counter the disk is full .* warmup/counter 1 0$`, words(s.get("./queue")))
}

func TestKeptRowsAreNeverStale(t *testing.T) {
	s, random := newSchool(t, 2, crowd(6)...), rand.New(rand.NewPCG(1, 2))
	for step := range 40 {
		student := &s.students[random.IntN(len(s.students))]
		switch random.IntN(8) {
		case 0:
			student.Name += "x"
		case 1:
			changed := *s.course
			changed.SlipDays = 3 - changed.SlipDays
			s.course = &changed
		default:
			s.write(func(tx *gradebook.Tx) {
				s.grade(tx, student.ID, counter, random.IntN(4), []string{"", "race", "race"}[random.IntN(3)])
			})
		}
		fresh := *s
		fresh.site = New(s.options())
		require.Equal(t, words(fresh.get("./")), words(s.get("./")), "step %d", step)
	}
}

func TestDistribution(t *testing.T) {
	d := distributionOf([]float64{35, 0, 3.49, 3.5, 10.5, 34.99, 40}, 35)
	var counts []int
	for _, b := range d.Bins {
		counts = append(counts, b.Count)
	}
	assert.Equal(t, []int{2, 1, 0, 1, 0, 0, 0, 0, 0, 1, 2}, counts)
	assert.Equal(t, 10.5, d.Median)
	assert.Equal(t, 1, distributionOf([]float64{0}, 0).Bins[10].Count)
}
