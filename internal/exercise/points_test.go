package exercise

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTermsChangeWhatTheyName(t *testing.T) {
	local := Promise{Check: Cost, Property: "local", Bound: 0.5, Points: 2}
	e := Exercise{Promises: []Promise{{Check: Progress, Property: "lock-free", Points: 3}, local}}
	for name, tc := range map[string]struct {
		terms                           Terms
		sequential, safety, local, most float64
	}{
		"nothing":            {Terms{}, 2, 3, 2, 10},
		"a total scales all": {Terms{Points: new(7.0)}, 1.4, 2.1, 1.4, 7},
		"a part adds up":     {Terms{Sequential: new(0.0), Promises: map[string]PromiseTerms{"local": {Points: new(6.0)}}}, 0, 3, 6, 12},
		"parts, then total":  {Terms{Safety: new(13.0), Points: new(100.0)}, 10, 65, 10, 100},
	} {
		t.Run(name, func(t *testing.T) {
			set := e.Under(tc.terms)
			assert.InDeltaSlice(t, []float64{tc.sequential, tc.safety, tc.local},
				[]float64{set.SequentialPoints(), set.SafetyPoints(), set.Promises[1].Points}, 1e-9)
			assert.Equal(t, tc.most, set.MaxPoints())
		})
	}
	assert.Equal(t, 0.1, e.Under(Terms{Promises: map[string]PromiseTerms{"local": {Bound: new(0.1)}}}).Promises[1].Bound)
	assert.Equal(t, local, e.Promises[1], "the catalogue's value is not touched")
}

func TestRoundTakesHalvesUp(t *testing.T) {
	assert.Equal(t, []float64{1.01, 8.1, 0, 2.67}, []float64{Round(1.005), Round(9 * 0.9), Round(0), Round(8.0 / 3)})
}
