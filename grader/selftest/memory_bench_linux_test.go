package selftest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"lockstep/grader"
	"lockstep/internal/exercise"
)

// BenchmarkSearchMemory compares the child's peak memory at the default budget and at ten times that.
func BenchmarkSearchMemory(b *testing.B) {
	attempt := referenceQueue(b)
	peak := func(effort float64) (kilobytes int) {
		watch := func(u grader.Update) {
			if u.Fraction > 0 {
				kilobytes = max(kilobytes, childrensPeak())
			}
		}
		runOnly(b, attempt, exercise.Schedules, grader.Settings{Seed: 1, Effort: effort, Progress: watch})
		require.Positive(b, kilobytes)
		return kilobytes
	}
	var small, large int
	for b.Loop() {
		small, large = peak(1), peak(10)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(small)/1024, "MB")
	b.ReportMetric(float64(large)/float64(small), "×at-tenfold")
}

// childrensPeak is the highest peak of resident memory among our children, in kilobytes.
func childrensPeak() (peak int) {
	files, _ := filepath.Glob("/proc/[0-9]*/status")
	for _, file := range files {
		status, _ := os.ReadFile(file) // a process that has just ended gives nothing
		field := func(name string) (value int) {
			_, rest, _ := strings.Cut(string(status), name)
			_, _ = fmt.Sscan(rest, &value)
			return value
		}
		if field("PPid:") == os.Getpid() {
			peak = max(peak, field("VmHWM:"))
		}
	}
	return peak
}
