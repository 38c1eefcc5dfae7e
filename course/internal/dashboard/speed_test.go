//go:build unix

package dashboard

import (
	"math/rand/v2"
	"slices"
	"syscall"
	"testing"
	"time"

	"lockstep/course/internal/gradebook"
)

// BenchmarkPages times each page with 500 and with 5,000 students, each time right after a new
// result. "first" is the first page after a start or a change of the course file, with the ledger
// in memory. It fails if a page takes a second, or if its processor time, which a busy machine
// disturbs less, grows much faster than the class.
func BenchmarkPages(b *testing.B) {
	const assignments, small, large = 5, 500, 5000
	schools := []*school{filled(b, assignments, small), filled(b, assignments, large)}
	for _, page := range []struct{ name, address string }{
		{"first", "./"}, {"students", "./"}, {"sorted", "./?sort=-total&page=3"}, {"search", "./?q=student+1"},
		{"exercises", "./exercises"}, {"student", "./student?id=00042"}, {"queue", "./queue"},
	} {
		b.Run(page.name, func(b *testing.B) {
			var waits []time.Duration
			times := make([][]time.Duration, len(schools))
			for b.Loop() {
				for i, s := range schools {
					s.write(func(tx *gradebook.Tx) { s.grade(tx, "00042", counter, 0, "") })
					if page.name == "first" {
						s.site = New(s.options())
					}
					start, used := time.Now(), processorTime()
					s.get(page.address)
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

func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only for bad arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func medianMilliseconds(times []time.Duration) float64 {
	slices.Sort(times)
	return times[len(times)/2].Seconds() * 1000
}

// filled is a class in which everybody has handed in every exercise, and a third of it is wrong.
func filled(b *testing.B, assignments, students int) *school {
	s, random := newSchool(b, assignments, crowd(students)...), rand.New(rand.NewPCG(1, 2))
	titles := []string{"data race", "deadlock", "", "", "", ""}
	s.write(func(tx *gradebook.Tx) {
		for _, student := range s.students {
			for id := range s.bases {
				s.grade(tx, student.ID, id, random.IntN(10)-8, titles[random.IntN(len(titles))])
			}
		}
	})
	used := processorTime()
	s.get("./")
	b.Logf("%d students, %d exercises: %v of CPU to read the gradebook and show a page", students, len(s.bases), processorTime()-used)
	return s
}
