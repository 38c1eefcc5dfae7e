package model

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestProtocol(t *testing.T) {
	const a, b, far, socket coreSet = 1, 2, 4, 3
	type use struct {
		core  coreSet
		write bool
	}
	for name, tc := range map[string]struct {
		before  []use
		then    use
		want    transfer
		holders coreSet
	}{
		"the first read misses":                {nil, use{a, false}, transfer{miss: true}, a},
		"a lone reader writes for free":        {[]use{{a, false}}, use{a, true}, transfer{}, a},
		"readers share":                        {[]use{{a, false}, {b, false}}, use{a, false}, transfer{}, a | b},
		"a write to a shared line invalidates": {[]use{{a, false}, {b, false}}, use{a, true}, transfer{miss: true, invalidated: b}, a},
		"a read after another's write misses":  {[]use{{b, false}, {a, true}}, use{b, false}, transfer{miss: true}, a | b},
		"the other socket is remote":           {[]use{{far, true}}, use{a, false}, transfer{miss: true, remote: true}, a | far},
		"a neighbour's copy is near":           {[]use{{far, true}, {b, false}}, use{a, false}, transfer{miss: true}, a | b | far},
		"a write must reach every copy":        {[]use{{far, false}, {a, false}}, use{a, true}, transfer{true, true, far}, a},
	} {
		t.Run(name, func(t *testing.T) {
			var line Line
			for _, u := range tc.before {
				line.access(u.core, socket, u.write)
			}
			assert.Equal(t, tc.want, line.access(tc.then.core, socket, tc.then.write))
			assert.Equal(t, tc.holders, line.holders)
		})
	}
}

func TestAHitNeverSeesAStaleValue(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var line Line
	var copies [5]int // the version that each cache has
	version := 1
	for range 10_000 {
		core, write := r.IntN(len(copies)), r.IntN(4) == 0
		if moved := line.access(1<<core, 0, write); !moved.miss {
			require.Equal(t, version, copies[core])
		} else if !write {
			require.NotEqual(t, version, copies[core], "a needless miss")
		}
		if write {
			version++
		}
		copies[core] = version
		for other, held := range copies {
			require.Equal(t, held == version, line.holders&(1<<other) != 0)
		}
	}
}

func TestMissesQueueByLine(t *testing.T) {
	var network interconnect
	var hot, cold, other Line
	for i := range int64(queueRoom + 1) {
		assert.Equal(t, (i+1)*missNanos, network.serve(&hot, 0, missNanos))
	}
	assert.EqualValues(t, missNanos, network.serve(&cold, 0, missNanos), "a short queue holds up nobody else")
	network.serve(&hot, 0, missNanos)
	assert.EqualValues(t, 2*missNanos, network.serve(&other, 0, missNanos), "an overflowing one does")
}
