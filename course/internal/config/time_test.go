package config

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func in(zone string) *Course { return &Course{Zone: loadZone(zone)} }

func TestATimeNamesItsFirstAndLastSecond(t *testing.T) {
	for _, tc := range []struct{ zone, text, first, last string }{
		{"Europe/Berlin", "2027/3/14 9:00", "2027-03-14T08:00:00Z", "2027-03-14T08:00:59Z"},
		{"Europe/Berlin", "2027-03-28 23:59:00", "2027-03-28T21:59:00Z", "2027-03-28T21:59:00Z"},
		{"Europe/Berlin", "2027-03-28", "2027-03-27T23:00:00Z", "2027-03-28T21:59:59Z"},
		{"Europe/Berlin", "2027-10-31 02:30+01:00", "2027-10-31T01:30:00Z", "2027-10-31T01:30:59Z"},
		{"Europe/Berlin", "2027-10-31 02:30:00 CEST", "2027-10-31T00:30:00Z", "2027-10-31T00:30:00Z"},
		{"Europe/Berlin", "2027-01-02t03:04:05.678z", "2027-01-02T03:04:05Z", "2027-01-02T03:04:05Z"},
		// In Havana the clocks skip one midnight and repeat another; in Santiago they repeat 23:00.
		{"America/Havana", "2024-03-10", "2024-03-10T05:00:00Z", "2024-03-11T03:59:59Z"},
		{"America/Havana", "2024-11-03", "2024-11-03T04:00:00Z", "2024-11-04T04:59:59Z"},
		{"America/Santiago", "2024-04-06", "2024-04-06T03:00:00Z", "2024-04-07T03:59:59Z"},
	} {
		first, err := in(tc.zone).ParseTime(tc.text)
		require.NoError(t, err)
		last, err := in(tc.zone).ParseDeadline(tc.text)
		require.NoError(t, err)
		assert.Equal(t, []string{tc.first, tc.last}, []string{first.UTC().Format(time.RFC3339), last.UTC().Format(time.RFC3339)}, tc.text)
	}
}

func TestAnUnclearTimeSaysHowToWriteIt(t *testing.T) {
	for text, want := range map[string]string{
		"2027-03-28 02:30":     `skips it; write "2027-03-28 01:30" or "2027-03-28 03:30"`,
		"2027-10-31 02:30":     `repeats it; write "2027-10-31 02:30+02:00" for the first or "2027-10-31 02:30+01:00" for the second`,
		"2027-07-01 12:00 CET": "leave out CET",
		"2027-02-30":           "not in the calendar",
		"2027-02-03 24:00":     `write "2027-02-03 23:59"`,
		"2027-02-03 11:59 pm":  "24-hour clock",
		"":                     "not a time",
	} {
		_, err := in("Europe/Berlin").ParseTime(text)
		assert.ErrorContains(t, err, want)
	}
}

func TestWhatFormatWritesIsReadBack(t *testing.T) {
	for _, zone := range []string{"UTC", "Europe/London", "America/Santiago", "Australia/Lord_Howe", "Asia/Kathmandu"} {
		c := in(zone)
		for at := time.Date(2027, 1, 1, 0, 0, 7, 0, time.UTC); at.Year() == 2027; at = at.Add(55 * time.Minute) {
			got, err := c.ParseTime(c.Format(at))
			require.NoError(t, err)
			require.True(t, got.Equal(at), c.Format(at))
		}
	}
}

func FuzzParseTime(f *testing.F) {
	f.Add("2027-10-31 02:30+01:00")
	f.Add("2027-03-28")
	c := in("Europe/Berlin")
	f.Fuzz(func(t *testing.T, text string) {
		if first, last, err := c.span(text); err == nil {
			require.WithinRange(t, last, first, first.Add(25*time.Hour))
		}
	})
}
