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
		runOnly(b, attempt, exercise.Schedules, grader.Plan{Seed: 1, Effort: effort, Progress: watch})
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
	// A file that cannot be read belongs to a thread or a process that has just ended.
	lists, _ := filepath.Glob("/proc/self/task/*/children")
	for _, list := range lists {
		pids, _ := os.ReadFile(list)
		for pid := range strings.FieldsSeq(string(pids)) {
			status, _ := os.ReadFile("/proc/" + pid + "/status")
			_, rest, _ := strings.Cut(string(status), "VmHWM:")
			var kilobytes int
			if _, err := fmt.Sscan(rest, &kilobytes); err == nil {
				peak = max(peak, kilobytes)
			}
		}
	}
	return peak
}
