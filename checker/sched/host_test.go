package sched

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestHostsTakeEveryCountAndYear(t *testing.T) {
	counts, years := map[int]bool{}, map[int]bool{}
	for dice := range uint32(20_000) {
		host := HostOf(dice + 1)
		counts[host.Processors], years[time.Unix(0, host.Start).UTC().Year()] = true, true
	}
	assert.Len(t, counts, 128)
	assert.True(t, counts[1] && counts[128])
	assert.Len(t, years, 100)
	assert.True(t, years[2000] && years[2099])
	assert.Zero(t, HostOf(0))
}
