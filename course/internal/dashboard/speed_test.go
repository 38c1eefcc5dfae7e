//go:build unix

package dashboard

import (
	"math/rand/v2"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"lockstep/course/internal/gradebook"
	"lockstep/grader/report"
)

// BenchmarkPages times each page with 500 and with 5,000 students, each time right after a new
// result. Those that are "cold" are the first after a start, with the ledger in memory. It fails if a
// page takes a second, or if its processor time, which a busy machine disturbs less, grows much
// faster than the class.
func BenchmarkPages(b *testing.B) {
	const assignments, small, large = 5, 500, 5000
	const work = "./work?assignment=warmup&student=00042"
	schools := []*school{filled(b, assignments, small), filled(b, assignments, large)}
	for _, page := range []struct {
		name, address string
		cold          bool
	}{
		{"students", "./", false}, {"sorted", "./?sort=-total&page=3", false}, {"search", "./?q=student+1", false},
		{"exercises", "./exercises", false}, {"finding", "./?exercise=" + counter + "&finding=deadlock", false},
		{"student", "./student?id=00042", false}, {"work", work, false}, {"mark", work, false}, {"marking", "./marking", false},
		{"unread", "./unread", false}, {"case", "./case?code=c0de", false}, {"queue", "./queue", false},
		{"similar", "./similar?exercise=" + counter, false}, {"pair", "./pair?a=00000&b=00001&exercise=" + counter, false},
		{"cold", "./", true}, {"cold-exercises", "./exercises", true}, {"cold-finding", "./?exercise=" + counter + "&finding=deadlock", true},
	} {
		b.Run(page.name, func(b *testing.B) {
			var waits []time.Duration
			times := make([][]time.Duration, len(schools))
			for b.Loop() {
				for i, s := range schools {
					visit := s.prepare(page.name, page.address, page.cold)
					start, used := time.Now(), processorTime()
					visit()
					if times[i] = append(times[i], processorTime()-used); len(s.students) == large {
						waits = append(waits, time.Since(start))
					}
				}
			}
			few, many, wait := medianMilliseconds(times[0]), medianMilliseconds(times[1]), medianMilliseconds(waits)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(few, "cpu-ms/500")
			b.ReportMetric(many, "cpu-ms/5000")
			b.ReportMetric(wait, "ms/5000")
			b.ReportMetric(many/few, "growth")
			if wait > 1000 || many/few > 1.5*large/small {
				b.Errorf("%.1f CPU ms for %d students; %.1f for %d, with a wait of %.0f ms", few, small, many, large, wait)
			}
		})
	}
}

// prepare files a new result, and gives the visit to time.
func (s *school) prepare(name, address string, cold bool) (visit func()) {
	if cold {
		s.site = New(s.options())
	} else if name != "queue" { // which reloads for ever
		s.settled(address)
	}
	s.write(func(tx *gradebook.Tx) { s.grade(tx, "00042", counter, 0, "") })
	if name != "mark" {
		return func() { s.get(address) }
	}
	form := client{s, ownerToken}.open(address)
	return func() { // from the form to the next student's work
		form.submit("mark", "score.proof", "4", "comment.proof", decimal(rand.Int64()), "onward", "").is(http.StatusOK)
	}
}

func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only for bad arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func medianMilliseconds(times []time.Duration) float64 {
	slices.Sort(times)
	return times[len(times)/2].Seconds() * 1000
}

// filled is a class in which everybody has handed in every exercise, a third of it wrong, and a
// written answer. Half are marked, two have copied, one entry is nobody's, and one assignment has teams.
func filled(b *testing.B, assignments, students int) *school {
	s, random := newSchool(b, assignments, crowd(students)...), rand.New(rand.NewPCG(1, 2))
	s.course.Dir, s.course.Assignments[0].Manual = b.TempDir(), manual
	titles, long := []string{"data race", "deadlock", "", "", "", ""}, solutionOf(b, lockFreeList)
	s.course.Assignments[1].Teams = true
	for i := range s.students {
		s.students[i].Team = strconv.Itoa(i / 2)
	}
	s.placeTeams()
	s.write(func(tx *gradebook.Tx) {
		for i, student := range s.students {
			for id := range s.bases {
				checks, task := s.checks(id, titles[random.IntN(len(titles))]), s.submit(tx, student.ID, id, random.IntN(10)-8)
				lengthen(checks, id+"/a.go", long)
				require.NoError(b, tx.File(b.Context(), task, checks))
			}
			s.answer(tx, student.ID, "ANSWERS.md", 0, long)
			if i%2 == 0 {
				require.NoError(b, tx.Mark(b.Context(), gradebook.Mark{Student: student.ID, Assignment: "warmup", Item: "proof", Score: new(4.0), OutOf: 5}))
			}
			if i < 2 {
				s.submitText(tx, student.ID, counter, 2, long)
			}
		}
	})
	s.unread(gradebook.Unread{Kind: gradebook.Nameless}, long)
	used := processorTime()
	s.get("./")
	b.Logf("%d students, %d exercises: %v of CPU to read the gradebook and show a page", students, len(s.bases), processorTime()-used)
	return s
}

// lengthen gives a trace the size of a real one, with its source.
func lengthen(checks []report.Check, file, source string) {
	for _, check := range checks {
		if f := check.Finding; f != nil {
			f.Site, f.Trace.Sources = report.Site{File: file, Line: 40}, []report.Source{{File: file, Lines: strings.Split(source, "\n")}}
			step := report.Event{Kind: report.EventStep, Text: "head.Load() → node#1", Site: f.Site}
			f.Trace.Events = slices.Insert(f.Trace.Events, 1, slices.Repeat([]report.Event{step}, 40)...)
		}
	}
}
