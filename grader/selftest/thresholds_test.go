package selftest

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/grader"
	"lockstep/internal/exercise"
)

func TestAProposalLiesBelowEveryRightSolution(t *testing.T) {
	solution := func(name string, alone, modelled, contended float64) measured {
		return measured{name, grader.Speeds{
			Alone: alone, Modelled: map[int]float64{4: modelled, 16: modelled},
			Reference: exercise.Shares{Alone: alone / 0.9, Contended: contended},
		}}
	}
	reference := solution("reference", 0.9, 8000, 1)
	assert.Equal(t, `# a/b
# reference: one thread 0.9 times the baseline; 4 cores 8,000; 16 cores 8,000; 2 threads 1 times the reference
# second: one thread 0.8 times the baseline; 4 cores 5,000; 16 cores 5,000; 2 threads 0.5 times the reference
bound = 0.3
modelled = { 4 = 1200, 16 = 620 }
reference = { alone = 0.33, contended = 0.02 }
`, proposal("a/b", []measured{reference, solution("second", 0.8, 5000, 0.5)}))

	odd := proposal("a/b", []measured{reference, solution("second", 0.17, 5000, 0)})
	assert.Contains(t, odd, "bound = 0.1\n")
	assert.Contains(t, odd, "5 times slower would pass")
	assert.Contains(t, odd, "again with 2 cores free")
	assert.NotContains(t, odd, "contended =")
}
