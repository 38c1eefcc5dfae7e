//go:build unix

package export

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
)

// BenchmarkGrowth reports how many times more CPU time an export takes for 5,000 students than for
// 500, from opening the gradebook on. Linear growth is 10.
func BenchmarkGrowth(b *testing.B) {
	small, large := populated(b, 500), populated(b, 5000)
	for _, format := range Formats() {
		b.Run(string(format), func(b *testing.B) {
			// The two take turns, and do as much work as each other, so a busy machine slows both alike.
			few, many := time.Duration(math.MaxInt64), time.Duration(math.MaxInt64)
			for b.Loop() {
				few, many = min(few, small(b, format, 10)), min(many, large(b, format, 1))
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(many.Seconds(), "cpu-s/5000-students")
			b.ReportMetric(float64(many)/float64(few), "growth")
		})
	}
}

// populated makes a class that has handed everything in twice, and gives a timer of its mean export.
func populated(b *testing.B, size int) func(b *testing.B, format Format, times int) time.Duration {
	c, students := newClass(b), make([]roster.Student, size)
	c.write(func(tx *gradebook.Tx) {
		for i := range students {
			id := fmt.Sprintf("%07d", i)
			students[i] = roster.Student{ID: id, Name: "Student " + id, Email: id + "@example.edu"}
			for _, a := range c.course.Assignments {
				c.submit(tx, id, a, -day, "fail")
				c.submit(tx, id, a, time.Duration(i%3)*day, "pass")
				c.fetch(tx, id, a, 4*day)
			}
		}
	})
	return func(b *testing.B, format Format, times int) time.Duration {
		runtime.GC()
		start := cpuTime(b)
		for range times {
			book, err := gradebook.Open(b.Context(), c.course.Database)
			require.NoError(b, err)
			g, err := Gather(b.Context(), book, c.course, students, c.course.Assignments)
			require.NoError(b, err)
			switch format {
			case Sources:
				_, err = g.WriteSources(b.Context(), book, filepath.Join(b.TempDir(), "sources"))
			case Feedback:
				_, err = g.WriteFeedback(b.Context(), book, filepath.Join(b.TempDir(), "feedback"))
			default:
				err = g.Write(io.Discard, format)
			}
			require.NoError(b, err)
			require.NoError(b, book.Close())
		}
		return (cpuTime(b) - start) / time.Duration(times)
	}
}

func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
