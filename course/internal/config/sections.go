package config

import (
	"maps"
	"slices"
	"strings"
	"time"
	"unicode"
)

// Section is a part of the class that an assignment lists.
type Section struct {
	Name string
	Due  time.Time // the assignment's own, unless the section has another
	Line int       // in the course file
}

// SectionOf gives the listed section of a student, from the roster's cell. Of several, it is the one that is due last.
func (a Assignment) SectionOf(cell string) (latest Section, listed bool) {
	for _, s := range a.Sections {
		if s.Name == cell {
			return s, true
		}
		if s.Holds(cell) && (!listed || s.Due.After(latest.Due)) {
			latest, listed = s, true
		}
	}
	return latest, listed
}

// DueIn gives the due date of a student with some cell in the roster's section column.
func (a Assignment) DueIn(cell string) time.Time {
	if s, listed := a.SectionOf(cell); listed {
		return s.Due
	}
	return a.Due
}

// Dues lists the due dates that any student may have, the earliest first.
func (a Assignment) Dues() []time.Time {
	dues := map[int64]time.Time{a.Due.Unix(): a.Due}
	for _, s := range a.Sections {
		dues[s.Due.Unix()] = s.Due
	}
	return slices.DeleteFunc(slices.SortedFunc(maps.Values(dues), time.Time.Compare), time.Time.IsZero)
}

// Canvas writes "Lecture, Lab 1, and Lab 2" for a student who is in several.
var sectionList = strings.NewReplacer(", and ", ",", " and ", ",", ";", ",")

// Holds reports whether a cell of the roster names s, alone or among others.
func (s Section) Holds(cell string) bool {
	key := sectionKey(s.Name)
	return sectionKey(cell) == key || slices.ContainsFunc(strings.Split(sectionList.Replace(cell), ","), func(part string) bool { return sectionKey(part) == key })
}

// sectionKey leaves out what typists and spreadsheets change: case, spaces and leading zeros.
func sectionKey(name string) string {
	var key []rune
	for _, r := range name {
		if n := len(key); unicode.IsDigit(r) && n > 0 && key[n-1] == '0' && (n == 1 || !unicode.IsDigit(key[n-2])) {
			key = key[:n-1]
		}
		if !unicode.IsSpace(r) {
			key = append(key, unicode.ToLower(r))
		}
	}
	return string(key)
}

func (r *reader) sections(tables *node, c *Course, a *Assignment) {
	for _, n := range r.entries(tables, sectionKeys.example) {
		r.table(n, sectionKeys)
		s := Section{Name: strings.TrimSpace(n.key), Due: a.Due, Line: n.line}
		switch due := r.time(n.get("due"), c.ParseDeadline); {
		case n.get("due") == nil && a.Due.IsZero():
			r.fail(n, `neither the section %q nor its assignment has a due date; add one, such as due = "2027-03-28"`, s.Name)
		case due.IsZero():
		case due.Before(a.Release):
			r.fail(n.get("due"), "due (%s) is before release (%s); check the year and the month of both", c.Format(due), c.Format(a.Release))
		default:
			s.Due = due
		}
		if s.Name == "" {
			r.fail(n, "this section has no name; write it as %s", sectionKeys.example)
		} else if slices.ContainsFunc(a.Sections, func(other Section) bool { return sectionKey(other.Name) == sectionKey(s.Name) }) {
			r.fail(n, "the section %q is listed twice; remove one", s.Name)
		}
		a.Sections = append(a.Sections, s)
	}
}

// HasTeams reports whether any assignment is done in teams.
func (c *Course) HasTeams() bool {
	return slices.ContainsFunc(c.Assignments, func(a Assignment) bool { return a.Teams })
}
