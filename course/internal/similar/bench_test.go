//go:build unix

package similar

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
)

// BenchmarkClass reports the CPU time from opening the gradebook to every pair's marked lines, for
// 1,000 and 5,000 students. Linear growth is 5. It reports the errors too.
func BenchmarkClass(b *testing.B) {
	small, large := populated(b, 1000), populated(b, 5000)
	for b.Loop() {
		few, many := small(), large()
		b.ReportMetric(float64(many)/float64(few), "growth")
	}
	b.ReportMetric(0, "ns/op")
}

// populated makes a class that follows the textbook and hands in three times. One in fifty copies the student before.
func populated(b *testing.B, size int) (timer func() time.Duration) {
	const id = "hashing/striped"
	address, given, random := coursetest.SQLite(b), starterFor(b, id), rand.New(rand.NewPCG(1, uint64(size)))
	c, students := coursetest.NewClass(b, address, "[[assignment]]\nid = 'a'\nexercises = ['"+id+"']"), make([]roster.Student, size)
	c.Write(func(tx *gradebook.Tx) (err error) {
		var text string
		for i := range students {
			if students[i].ID = fmt.Sprintf("%05d", i); i%50 == 49 {
				text = disguise(b, given, text, random)
			} else {
				text = follower(random)
			}
			for n, version := range []string{strings.Replace(text, "return true", "return false", 1), text + "// Nearly.\n", text} {
				delivery := gradebook.Delivery{At: time.Unix(int64(1e9+n), 0), Clock: gradebook.Pushed}
				if _, err := tx.Submit(b.Context(), students[i].ID, id, coursetest.Source(version), delivery); err != nil {
					return err
				}
			}
		}
		return nil
	})
	return func() time.Duration {
		runtime.GC()
		start := cpuTime(b)
		book, err := gradebook.Open(b.Context(), address)
		require.NoError(b, err)
		defer book.Close()
		result, err := Class{Course: c.Course, Book: book, Students: students}.Find(b.Context(), id)
		require.NoError(b, err)
		for _, p := range result.Pairs {
			_, _, err := p.Files(b.Context(), book)
			require.NoError(b, err)
		}
		spent, found := cpuTime(b)-start, 0
		for i := 49; i < size; i += 50 {
			if _, ok := result.Pair(students[i-1].ID, students[i].ID); ok {
				found++
			}
		}
		b.ReportMetric(spent.Seconds(), fmt.Sprintf("cpu-s/%d", size))
		b.ReportMetric(float64(size/50-found), fmt.Sprintf("missed/%d", size))
		b.ReportMetric(float64(len(result.Pairs)-found), fmt.Sprintf("false/%d", size))
		return spent
	}
}

func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
