package config

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2/unstable"
)

// ParseTime reads a time such as "2027-03-28 23:59" in the course's zone, or one with an offset,
// as in RFC 3339. It gives the first second that the text names: midnight, for a bare date.
func (c *Course) ParseTime(text string) (time.Time, error) {
	first, _, err := c.span(text)
	return first, err
}

// ParseDeadline is like [Course.ParseTime], but gives the last second that the text names: the
// end of the minute if it has no seconds, and the end of the day for a bare date.
func (c *Course) ParseDeadline(text string) (time.Time, error) {
	_, last, err := c.span(text)
	return last, err
}

// The groups are the date, the hour and minute, the second, and an offset or a zone's abbreviation.
var timePattern = regexp.MustCompile(`^(\d{4}[-/]\d\d?[-/]\d\d?)(?:[T ](\d\d?:\d\d)(?:(:\d\d)(?:\.\d+)?)? ?([+-]\d\d(?::?\d\d)?|[A-Z]{1,5})?)?$`)

func (c *Course) span(text string) (first, last time.Time, err error) {
	match := timePattern.FindStringSubmatch(strings.ToUpper(strings.Join(strings.Fields(text), " ")))
	if match == nil || match[4] == "AM" || match[4] == "PM" {
		return first, last, fmt.Errorf(`%q is not a time; write it year first and on the 24-hour clock, like "2027-03-28 23:59"`, text)
	}
	date, clock, second, zone := strings.ReplaceAll(match[1], "/", "-"), match[2], match[3], match[4]
	if clock == "24:00" {
		return first, last, fmt.Errorf(`%q is not on the clock; for the end of that day, write "%s 23:59"`, text, date)
	}
	wall, err := time.Parse("2006-1-2 15:04:05", date+" "+cmp.Or(clock, "00:00")+cmp.Or(second, ":00"))
	if err != nil || wall.Year() < 1970 {
		return first, last, fmt.Errorf("%q is not in the calendar; the order is year-month-day hour:minute", text)
	}
	if clock == "" {
		return c.startOfDay(wall), c.startOfDay(wall.AddDate(0, 0, 1)).Add(-time.Second), nil
	}
	layout, length := time.DateTime, time.Duration(0)
	if second == "" {
		layout, length = "2006-01-02 15:04", 59*time.Second
	}
	if first, err = c.instant(wall, zone, layout); err != nil {
		return first, last, fmt.Errorf("%q %w", text, err)
	}
	return first, first.Add(length), nil
}

// instant finds the one moment at which clocks show wall. Its error continues a sentence.
func (c *Course) instant(wall time.Time, zone, layout string) (time.Time, error) {
	if zone == "UTC" || zone == "GMT" {
		zone = "Z"
	}
	for _, form := range []string{"Z07:00", "Z0700", "Z07"} {
		if parsed, err := time.Parse(form, zone); err == nil {
			return atOffsetOf(parsed, wall).In(c.Zone), nil
		}
	}
	before, after := c.readings(wall)
	valid := slices.DeleteFunc(slices.CompactFunc([]time.Time{before, after}, time.Time.Equal), func(t time.Time) bool {
		name, _ := t.In(c.Zone).Zone()
		return !c.shows(t, wall) || zone != "" && zone != name
	})
	exact := layout + "-07:00"
	switch {
	case len(valid) == 1:
		return valid[0].In(c.Zone), nil
	case len(valid) == 2:
		return time.Time{}, fmt.Errorf("happens twice in %s, since a clock change repeats it; write %q for the first or %q for the second",
			c.Zone, before.Format(exact), after.Format(exact))
	case zone != "":
		return time.Time{}, fmt.Errorf("is not a time in %s; leave out %s, or give an offset, like %q", c.Zone, zone, after.Format(exact))
	}
	return time.Time{}, fmt.Errorf("does not exist in %s, since a clock change skips it; write %q or %q",
		c.Zone, after.In(c.Zone).Format(layout), before.In(c.Zone).Format(layout))
}

// readings gives wall at the offsets before and after any clock change that is near it.
func (c *Course) readings(wall time.Time) (before, after time.Time) {
	const near = 24 * time.Hour // more than any offset
	return atOffsetOf(wall.Add(-near).In(c.Zone), wall), atOffsetOf(wall.Add(near).In(c.Zone), wall)
}

func (c *Course) shows(t, wall time.Time) bool { return atOffsetOf(t.In(c.Zone), wall).Equal(t) }

// startOfDay holds where clocks change at midnight too: a skipped midnight is the moment of the change.
func (c *Course) startOfDay(midnight time.Time) time.Time {
	before, after := c.readings(midnight)
	if !c.shows(before, midnight) && c.shows(after, midnight) {
		return after.In(c.Zone)
	}
	return before.In(c.Zone)
}

// atOffsetOf reads wall, which is given in UTC, as a time at the offset of t.
func atOffsetOf(t, wall time.Time) time.Time {
	name, offset := t.Zone()
	return wall.Add(-time.Duration(offset) * time.Second).In(time.FixedZone(name, offset))
}

func (r *reader) time(n *node, parse func(string) (time.Time, error)) time.Time {
	if n == nil {
		return time.Time{}
	}
	if n.kind == unstable.Table || n.kind == unstable.Array {
		r.fail(n, `%s must be a time, such as "2027-03-28 23:59"`, n.key)
		return time.Time{}
	}
	t, err := parse(n.text)
	if err != nil {
		r.fail(n, "%s: %v", n.key, err)
	}
	return t
}
