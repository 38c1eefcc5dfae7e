package exercise

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestACoursesThresholdMovesTheFloors(t *testing.T) {
	floors := func(modelled, alone, contended float64) Floors {
		return Floors{Modelled: map[int]float64{4: modelled}, Reference: Shares{alone, contended}}
	}
	e := Exercise{Promises: []Promise{{Check: Bench, Property: Throughput, Bound: 0.5, Points: 1, Floors: floors(800, 0.25, 0.125)}}}
	under := func(bound float64) Promise {
		return e.Under(Terms{Promises: map[string]PromiseTerms{"throughput": {Bound: &bound}}}).Promises[0]
	}
	assert.Equal(t, floors(400, 0.125, 0.0625), under(0.25).Floors)
	assert.Equal(t, floors(800, 0.5, 0.125), under(1).Floors)
	assert.Equal(t, 1.0, under(1).Bound)
	assert.Equal(t, floors(800, 0.25, 0.125), e.Promises[0].Floors, "the definition stays as it was")
}
