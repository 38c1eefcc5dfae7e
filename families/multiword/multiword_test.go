package multiword

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker"
	"lockstep/checker/history"
)

func TestEntriesSurvivePacking(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		entries := make([]Entry, r.IntN(MaxEntries+1))
		for i := range entries {
			entries[i] = Entry{Word: r.IntN(maxWords), Old: decode(r.Int()), New: decode(r.Int()), Writes: r.IntN(2) == 0}
		}
		require.Equal(t, entries, Entries(Call(0, 0, entries...)))
	}
}

// A replay token may hold any numbers.
func FuzzEntries(f *testing.F) {
	f.Add(-1, 1<<20)
	f.Fuzz(func(t *testing.T, first, second int) {
		entries := Entries(history.Op{Args: history.Args{first, second}})
		require.Equal(t, entries, Entries(Call(0, 0, entries...)))
	})
}

func TestSimplerDropsEntriesAndLowersNumbers(t *testing.T) {
	of := func(entries ...Entry) checker.Scenario {
		return checker.Scenario{Size: 9, Threads: [][]history.Op{{Call(0, 0, entries...)}}}
	}
	a, b := Entry{Word: 8, New: 7}, Entry{Word: 3, Old: 7, New: -1}
	assert.Equal(t, []checker.Scenario{
		of(b), of(a),
		of(Entry{Word: 1, New: 7}, Entry{Word: 0, Old: 7, New: -1}),
		of(Entry{Word: 8, New: 1}, Entry{Word: 3, Old: 1, New: 2}),
	}, slices.Collect(simpler(of(a, b))))
	assert.Equal(t, []checker.Scenario{of()}, slices.Collect(simpler(of(Entry{New: 1}))), "shrinking must end")
}
