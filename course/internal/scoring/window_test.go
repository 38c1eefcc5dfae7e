package scoring_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/config"
	"lockstep/course/internal/scoring"
)

func windowIn(t *testing.T, zone string, due time.Time, maxDays int) scoring.Window {
	location, err := time.LoadLocation(zone)
	require.NoError(t, err)
	return scoring.WindowOf(&config.Course{Zone: location}, &config.Assignment{Due: due, Late: config.Late{MaxDays: maxDays}}, nil)
}

func TestAClockChangeNeverCostsADay(t *testing.T) {
	for name, tc := range map[string]struct {
		due, at string
		days    int
	}{
		"clocks go back: 24.5 hours, one day":  {"2026-10-24T20:00:00+02:00", "2026-10-25T19:30:00+01:00", 1},
		"the next day begins by the clock":     {"2026-10-24T20:00:00+02:00", "2026-10-25T20:00:01+01:00", 2},
		"and so does each after it":            {"2026-10-24T20:00:00+02:00", "2026-10-27T20:00:00+01:00", 3},
		"a repeated time counts at its second": {"2026-10-24T02:30:00+02:00", "2026-10-25T02:30:00+01:00", 1},
		"the deadline itself does not move":    {"2026-10-25T02:30:00+02:00", "2026-10-25T02:15:00+01:00", 1},
		"clocks go forward: a whole 24 hours":  {"2026-03-28T20:00:00+01:00", "2026-03-29T21:00:00+02:00", 1},
		"and no more":                          {"2026-03-28T20:00:00+01:00", "2026-03-29T21:00:01+02:00", 2},
	} {
		due, err := time.Parse(time.RFC3339, tc.due)
		require.NoError(t, err)
		at, err := time.Parse(time.RFC3339, tc.at)
		require.NoError(t, err)
		assert.Equal(t, tc.days, windowIn(t, "Europe/Berlin", due, 9).DaysLate(at), name)
		assert.False(t, windowIn(t, "Europe/Berlin", due, tc.days).ClosedAt(at), name)
		assert.True(t, windowIn(t, "Europe/Berlin", due, tc.days-1).ClosedAt(at), name)
	}
}

// The days at t are the fewest, by the clock or by the hours, at any moment from t on.
func TestLateDaysAreTheLesserOfBothCounts(t *testing.T) {
	const step, day = 30 * time.Minute, 24 * time.Hour
	for zone, change := range map[string]string{
		"Europe/Berlin": "2026-10-25", "America/New_York": "2026-03-08", "Australia/Lord_Howe": "2026-04-04", "America/Santiago": "2026-04-05",
	} {
		start, err := time.Parse(time.DateOnly, change)
		require.NoError(t, err)
		for due := start.Add(-2 * day); due.Before(start.Add(day)); due = due.Add(step) {
			w := windowIn(t, zone, due, 9)
			shown := func(t time.Time) time.Time {
				_, offset := t.In(w.Deadline.Location()).Zone()
				return t.Add(time.Duration(offset) * time.Second)
			}
			fewest := 9
			for at := due.Add(4 * day); at.After(due); at = at.Add(-step) {
				fewest = max(1, min(fewest, int((min(at.Sub(due), shown(at).Sub(shown(due)))+day-1)/day)))
				require.Equal(t, fewest, w.DaysLate(at), "%s: due %v, at %v", zone, due, at)
			}
		}
	}
}
