package handout

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"lockstep/course/internal/config"
	"lockstep/internal/english"
	"lockstep/internal/exercise"
)

// row is an assignment in the README's table. Its text is Markdown.
type row struct {
	Name, Exercises             string
	Points                      float64
	Due, Late, SlipDays, Counts string
}

// schedule has every assignment of a course, so that students can plan their slip days, but names
// only the exercises that are given.
func schedule(course *config.Course, given []exercise.Exercise) (rows []row) {
	for _, a := range course.Assignments {
		r := row{Points: a.MaxPoints(), Due: "not set", Late: "-", SlipDays: "-", Counts: string(a.Counts)}
		r.Name, r.Exercises = contents(course, a, given)
		if a.Teams {
			r.Name += ", in teams"
		}
		if len(a.Dues()) > 0 {
			r.Due, r.Late, r.SlipDays = escaped(dueDates(course, a)), lateness(a.Late), "none"
			if a.Grace > 0 {
				r.Due += ", with " + english.Count(int(a.Grace.Minutes()), "minute") + " of grace"
			}
			if days := min(a.SlipDaysAllowed(course.SlipDays), a.Late.MaxDays); days > 0 {
				r.SlipDays = fmt.Sprint("up to ", days)
			}
		}
		rows = append(rows, r)
	}
	return rows
}

// dueDates names every section that has a date of its own, since all students get the same files.
func dueDates(course *config.Course, a config.Assignment) string {
	var dates []string
	for _, s := range a.Sections {
		if !s.Due.Equal(a.Due) {
			dates = append(dates, course.Format(s.Due)+" in section "+s.Name)
		}
	}
	if len(dates) == 0 {
		return course.Format(a.Due)
	} else if !a.Due.IsZero() {
		dates = append(dates, "otherwise "+course.Format(a.Due))
	}
	return strings.Join(dates, "; ")
}

// deadlines gives those of the given exercises, by id. Of several dates, the time is the earliest.
func deadlines(course *config.Course, given []exercise.Exercise) map[string]exercise.Deadline {
	due := map[string]exercise.Deadline{}
	for _, a := range course.Assignments {
		for _, e := range a.Exercises {
			if dues := a.Dues(); len(dues) > 0 && among(given)(e) {
				due[e.ID] = exercise.Deadline{Time: dues[0].In(course.Zone), Text: dueDates(course, a)}
			}
		}
	}
	return due
}

// contents links to an assignment's handout, or if it draws on other folders, to each exercise's.
func contents(course *config.Course, a config.Assignment, given []exercise.Exercise) (name, exercises string) {
	name = escaped(a.ID)
	if a.Title != "" && a.Title != a.ID {
		name += ": " + escaped(a.Title)
	}
	out := slices.DeleteFunc(slices.Clone(a.Exercises), func(e exercise.Exercise) bool { return !among(given)(e) })
	if len(out) == 0 && a.Release.IsZero() {
		return name, "not handed out yet"
	} else if len(out) == 0 {
		return name, "from " + course.Format(a.Release)
	}
	oneFolder := !slices.ContainsFunc(out, func(e exercise.Exercise) bool { return e.Assignment() != a.ID })
	var links []string
	for _, e := range out {
		if oneFolder {
			links = append(links, "`"+e.Package()+"`")
		} else {
			links = append(links, fmt.Sprintf("[`%s`](%s/README.md)", e.ID, e.Assignment()))
		}
	}
	if len(out) < len(a.Exercises) {
		links = append(links, "and more to come")
	}
	if oneFolder {
		name = fmt.Sprintf("[%s](%s/README.md)", name, a.ID)
	}
	return name, strings.Join(links, ", ")
}

func lateness(late config.Late) string {
	switch {
	case late.MaxDays == 0:
		return "does not count"
	case late.PercentPerDay == 0:
		return "no penalty, for up to " + english.Count(late.MaxDays, "day")
	}
	return fmt.Sprintf("%v%% a day, for up to %s", late.PercentPerDay, english.Count(late.MaxDays, "day"))
}

var markup = regexp.MustCompile("[\\\\`*_\\[\\]<>|&~$]")

func escaped(text string) string { return markup.ReplaceAllString(text, `\$0`) }
