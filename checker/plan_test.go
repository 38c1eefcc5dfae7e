package checker_test

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
)

type cell struct{ Row, Column int }

// everyArgument has a method for each way in which an argument is stored in a token.
func everyArgument() *checker.Target {
	small := checker.Between(0, 3)
	return checker.Object[*count]{
		Name: "sheet", Size: checker.AtLeast(1), Model: func(int) *count { return new(count) },
		Ops: []checker.Op[*count]{
			checker.Do3("Three", func(*count, int, int, string) {}, checker.Item, small, checker.OneOf("a", "b")),
			checker.Do2("Many", func(*count, int, []cell) {}, checker.Caller, checker.List[cell](3, small, checker.Item)),
			checker.Do2("One", func(*count, cell, context.Context) {}, checker.Fields[cell](small, small), checker.Context),
		},
	}.Bind(func(int) *count { return new(count) })
}

func TestEveryRandomScenarioSurvivesItsToken(t *testing.T) {
	target, r := everyArgument(), checker.NewRand(1, "")
	for range 300 {
		plan := checker.Plan{Scenario: target.Generate(r, checker.Shape{Threads: 2 + r.IntN(3), Calls: 1 + r.IntN(5)}), Dice: r.Uint32()}
		var encoded checker.Encoder
		encoded.Plan(target, plan)
		decoder := checker.Decoder{Data: encoded}
		require.Equal(t, plan, decoder.Plan(target))
		require.NoError(t, decoder.Err())
	}
}

func FuzzDecodePlan(f *testing.F) {
	targets := []*checker.Target{counter(lostUpdate), everyArgument()}
	for _, target := range targets {
		var seed checker.Encoder
		seed.Plan(target, checker.Plan{Scenario: target.Generate(checker.NewRand(1, ""), checker.Shape{Threads: 3, Calls: 2})})
		f.Add([]byte(seed))
		f.Add(slices.Concat([]byte(seed[:len(seed)-1]), []byte{4, 2, 0, 6, 4, 2, 2}))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, target := range targets {
			decoder := checker.Decoder{Data: data}
			plan := decoder.Plan(target)
			if decoder.Err() != nil {
				continue
			}
			for _, op := range plan.All() {
				assert.NotEmpty(t, target.Spec.FormatOp(op), "each argument can be made from its numbers")
			}
			var encoded checker.Encoder
			encoded.Plan(target, plan)
			again := checker.Decoder{Data: encoded}
			assert.Equal(t, plan, again.Plan(target))
			require.NoError(t, again.Err())
		}
	})
}
