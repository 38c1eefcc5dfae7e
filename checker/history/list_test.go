package history_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/checker/history"
)

func TestListsAreEqualByTheirNumbers(t *testing.T) {
	result := func(numbers ...int) history.Result { return history.Result{Values: history.ListOf(numbers)} }
	assert.Equal(t, []int{math.MinInt, 0, 7}, result(math.MinInt, 0, 7).Values.Ints())
	assert.Empty(t, history.List{}.Ints())
	assert.True(t, result(1, 2).Equal(result(1, 2)))
	assert.True(t, result([]int{}...).Equal(history.Result{}))
	assert.False(t, result(1, 2).Equal(result(1, 3)))
	assert.False(t, result(1, 0).Equal(result(1)))
}
