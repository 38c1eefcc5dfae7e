package gotests_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"lockstep/grader/gotests"
	"lockstep/grader/report"
)

const smallTest = `
func TestSmall%d(t *testing.T) {
	var mu sync.Mutex
	var wg sync.WaitGroup
	sum, numbers := 0, make(chan int, %d)
	for range 3 {
		wg.Go(func() {
			for n := range numbers {
				mu.Lock()
				sum += n
				mu.Unlock()
			}
		})
	}
	for n := range 5 {
		select {
		case numbers <- n:
		case <-time.After(time.Second):
			t.Fatal("timed out")
		}
	}
	close(numbers)
	if wg.Wait(); sum != 10 {
		t.Fatal(sum)
	}
}
`

// BenchmarkTwentySmallTests goes from a package that has just been edited to its results, at the default effort.
func BenchmarkTwentySmallTests(b *testing.B) {
	const tests = 20
	dir, schedules := b.TempDir(), 0
	require.NoError(b, os.WriteFile(filepath.Join(dir, "go.mod"), []byte("module small\n\ngo 1.26\n"), 0o600))
	run := func(edit int) {
		text := fmt.Appendf(nil, "package small\n\nimport (\"sync\"; \"testing\"; \"time\")\n\nconst edit = %q\n", fmt.Sprint(dir, edit))
		for i := range tests {
			text = fmt.Appendf(text, smallTest, i, i%4)
		}
		require.NoError(b, os.WriteFile(filepath.Join(dir, "small_test.go"), text, 0o600))
		result, err := gotests.Run(b.Context(), gotests.Options{Dir: dir, Seed: 1, Effort: 1})
		require.NoError(b, err)
		require.Len(b, result.Tests, tests)
		for _, test := range result.Tests {
			require.Equal(b, report.Pass, test.Status)
		}
		schedules = result.Tests[0].Schedules
	}
	run(0) // warms the cache
	for edit := 1; b.Loop(); edit++ {
		run(edit)
	}
	b.ReportMetric(float64(schedules), "schedules/test")
}
