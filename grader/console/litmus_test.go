package console

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/hardware/litmus"
)

func TestLitmusClaimsOnlyWhatItSaw(t *testing.T) {
	var shown, unseen strings.Builder
	printBuffering(&shown, litmus.Outcomes{{7, 50}, {40, 3}}, litmus.Outcomes{{0, 5}, {5, 0}})
	printSharing(&shown, []litmus.Sharing{{Distance: 8, Nanoseconds: 20}, {Distance: 256, Nanoseconds: 4}})
	assert.Contains(t, shown.String(), "7 of 100 trials")
	assert.Contains(t, shown.String(), "5.0 times slower")
	assert.NotContains(t, shown.String(), "did not show")

	printBuffering(&unseen, litmus.Outcomes{{0, 50}, {50, 0}}, litmus.Outcomes{{0, 5}, {5, 0}})
	printSharing(&unseen, []litmus.Sharing{{Distance: 8, Nanoseconds: 4.2}, {Distance: 256, Nanoseconds: 4}})
	assert.Equal(t, 2, strings.Count(unseen.String(), "did not show the effect"))
}
