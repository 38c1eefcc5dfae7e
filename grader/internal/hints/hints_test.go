package hints

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/internal/source"
	"lockstep/grader/job"
)

func TestGather(t *testing.T) {
	gather := func(code string) job.Hints {
		p, err := source.Load(source.Submission{Files: fstest.MapFS{"a/b/b.go": {Data: []byte("package b\n" + code)}}}, "a/b")
		require.NoError(t, err)
		return Gather(p)
	}
	for code, want := range map[string][]int{
		"const n = 3 * 7":                            {3, 7, 21},
		"var a = [...]bool{true, false}":             {2},
		"var n int = 1e6":                            {1_000_000},
		"var x = 0.5":                                nil,
		"type stamp uint8":                           {128, 256},
		"func f(n int) int { return n >> 12 }":       {12, 4096},
		"var n uint = 0xffff_ffff_ffff_fffe":         {-2},
		`import "math"; var none int = math.MinInt`:  {math.MinInt},
		`import "time"; var wait = 21 * time.Second`: nil,
	} {
		assert.Equal(t, want, gather(code).Numbers, code)
	}
	assert.Equal(t, []time.Duration{21 * time.Second}, gather(`import "time"; var wait = 21 * time.Second`).Durations)

	var table strings.Builder
	for n := range 500 {
		fmt.Fprint(&table, n, ",")
	}
	crowded := gather("var t = []int{" + table.String() + "}\nfunc f(n int) bool { return n == 0xc0ffee }").Numbers
	assert.Len(t, crowded, maxNumbers)
	assert.Contains(t, crowded, 0xc0ffee)
}
