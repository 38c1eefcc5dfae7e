package scoring

import (
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/internal/exercise"
)

const day = 24 * time.Hour

// Window is a student's time for an assignment. It is zero if there is no due date.
type Window struct {
	Deadline time.Time // the last second without a penalty, with extension and grace
	Closes   time.Time // the last second at which work counts
}

// WindowOf gives the window of a student who has that extension, or with nil, everybody else's.
// An extension never brings a due date forward.
func WindowOf(c *config.Course, a *config.Assignment, extension *gradebook.Extension) Window {
	due := a.Due
	if due.IsZero() {
		return Window{}
	}
	if extension != nil {
		due = due.In(c.Zone).AddDate(0, 0, extension.Days)
		if extension.Due.After(due) {
			due = extension.Due
		}
	}
	w := Window{Deadline: due.Add(a.Grace).In(c.Zone)}
	w.Closes = w.endOfDay(a.Late.MaxDays)
	return w
}

// endOfDay gives the last second of the nth late day: n times 24 hours after the deadline, or later
// if the clocks have gone back, when they last show the deadline's time.
func (w Window) endOfDay(n int) time.Time {
	const longestChange = 3 * time.Hour
	offset := func(t time.Time) time.Duration { _, seconds := t.Zone(); return time.Duration(seconds) * time.Second }
	end := w.Deadline.Add(time.Duration(n) * day)
	after := offset(end.Add(longestChange))
	if byClock := end.Add(offset(w.Deadline) - after); n > 0 && byClock.After(end) && offset(byClock) == after {
		return byClock
	}
	return end
}

// DaysLate counts the days that have begun between the deadline and t: calendar days or periods of
// 24 hours, whichever are fewer, so that a clock change never costs one.
func (w Window) DaysLate(t time.Time) int {
	const seconds = int64(day / time.Second)
	if w.Deadline.IsZero() {
		return 0
	}
	days := int((max(0, t.Unix()-w.Deadline.Unix()) + seconds - 1) / seconds)
	if days > 1 && t.Unix() <= w.endOfDay(days-1).Unix() {
		return days - 1
	}
	return days
}

// ClosedAt reports whether work at t is too late to count.
func (w Window) ClosedAt(t time.Time) bool { return !w.Closes.IsZero() && t.Unix() > w.Closes.Unix() }

// penalty is the percentage that late days cost after slip days.
func penalty(late config.Late, days, slipDays int) float64 {
	return min(100, late.PercentPerDay*float64(max(0, days-slipDays)))
}

func penalised(points, percent float64) float64 {
	return exercise.Round(points * (100 - percent) / 100)
}
