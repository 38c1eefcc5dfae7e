package gen

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker"
	"lockstep/checker/history"
)

func TestACountBelowZeroGivesNoCalls(t *testing.T) {
	assert.Empty(t, Repeat(-1, Call(0, 0)))
	assert.Empty(t, new(Items).Calls(-1, 0, 0))
}

func TestItemsFollowTheirCycleOnlyIfTheyRepeat(t *testing.T) {
	assert.Equal(t, Each(0, 1, 2, 3), (&Items{Cycle: []int{0, 1}}).Calls(3, 0, 0))
	assert.Equal(t, Each(0, 1, 0, 1), (&Items{Cycle: []int{0, 1}, Repeated: true}).Calls(3, 0, 0))
}

func TestPairsOfABoundedContainerAreObservedByTheOtherKindUnlessItIsOrdered(t *testing.T) {
	g := Bounded{Put: 0, Take: 1}
	assert.Equal(t, checker.Scenario{
		Size: 8, Before: Each(g.Put, 1, 2, 3, 4), Threads: [][]history.Op{{Call(0, g.Take)}, {Call(1, g.Put, 5)}}, After: Each(g.Put, 6, 7, 8, 9, 10),
	}, g.Pairs(false)[1])
	assert.Equal(t, Sequence(0, g.Take), g.Pairs(true)[1].After)
}
