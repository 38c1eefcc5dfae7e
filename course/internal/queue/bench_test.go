package queue

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
)

// BenchmarkGrowth reports how many times longer it takes to record, queue and file a submission for
// each of 5,000 students than of 500, if grading takes no time. Linear growth is 10.
func BenchmarkGrowth(b *testing.B) {
	timed := func(students int) time.Duration {
		c, start := coursetest.NewClass(b, coursetest.SQLite(b), course), time.Now()
		var p Scope
		for i := range students {
			p.Students = append(p.Students, fmt.Sprint(i))
			c.Submit(fmt.Sprint(i), lockfree, fmt.Sprint("wrong", i), monday)
		}
		require.Len(b, drain(b, c, p), students)
		return time.Since(start)
	}
	for b.Loop() {
		few, many := timed(500), timed(5000)
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(float64(many)/float64(few), "growth")
		b.ReportMetric(5000/many.Seconds(), "submissions/s")
	}
}
