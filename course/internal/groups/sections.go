package groups

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/internal/english"
	"lockstep/internal/spelling"
	"lockstep/internal/tty"
)

// followSections keeps a student's section once either section's date has passed, if the
// student was in it then, or their work has been looked for since.
func (p *plan) followSections(a *config.Assignment) (held []Move, _ error) {
	cells := map[string]bool{}
	for _, s := range p.Class.Students {
		placement := p.placed(s.ID, a, gradebook.BySection)
		if cells[s.Section] = true; placement.ID != 0 && placement.Name == s.Section {
			continue
		}
		was, now, r := a.DueIn(placement.Name), a.DueIn(s.Section), p.Record(s.ID)
		passed := func(due time.Time) bool {
			return !due.IsZero() && due.Before(p.Now) && (placement.At.Before(due) || r.Fetches[a.ID] != nil || p.hasBegun(s.ID, a))
		}
		if placement.ID == 0 || r.Finals[a.ID] == nil && !passed(was) && !passed(now) {
			p.move(placement, s.Section, gradebook.Decision{At: p.Now})
		} else if cells[placement.Name] = true; !was.Equal(now) {
			held = append(held, Move{s.ID, a.ID, gradebook.BySection, placement.Name, s.Section, false})
		}
	}
	for id, placement := range p.Placements(a.ID, gradebook.BySection) {
		if _, enrolled := p.enrolled[id]; !enrolled {
			cells[placement.Name] = true
		}
	}
	return held, p.checkSections(a, slices.Sorted(maps.Keys(cells)))
}

// checkSections refuses a section that holds nobody, which is most likely misspelt.
func (p *plan) checkSections(a *config.Assignment, cells []string) error {
	file := filepath.Join(p.Course.Dir, config.File)
	cells = slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })
	for _, section := range a.Sections {
		if slices.ContainsFunc(cells, section.Holds) {
			continue
		}
		fix := `the roster names no sections; give it a column "section"`
		if near := spelling.NearestOf(section.Name, cells); len(near) > 0 {
			fix = "did you mean " + quoted(near, " or ") + "?"
		} else if len(cells) > 0 {
			fix = "the roster has " + quoted(cells, ", ")
		}
		return fmt.Errorf("%s:%d: nobody is in the section %q; %s", file, section.Line, section.Name, fix)
	}
	for _, s := range p.Class.Students {
		if a.DueIn(s.Section).IsZero() {
			return fmt.Errorf("%s: %s has no due date for the section %q of the student %q; give the assignment its own due, or correct the roster", file, a.ID, s.Section, s.ID)
		}
	}
	return nil
}

func quoted(names []string, separator string) string {
	const most = 8
	var all []string
	for _, name := range names[:min(len(names), most)] {
		all = append(all, fmt.Sprintf("%q", name))
	}
	if len(names) > most {
		all = append(all, "…")
	}
	return strings.Join(all, separator)
}

// Notes says where teams and dates may not be what the staff expect, given the moves that are held back.
func (c Class) Notes(held []Move) (notes []string) {
	counts, sizes := map[[2]string]int{}, map[string]int{}
	for _, m := range held {
		counts[[2]string{m.Assignment, string(m.Kind)}]++
	}
	named := false
	for _, s := range c.Students {
		sizes[s.Section]++
		named = named || s.Team != ""
	}
	for _, a := range c.Course.Assignments {
		if a.Teams && !named {
			notes = append(notes, fmt.Sprintf(`%s is done in teams, but the roster names none; give it a column "team".`, a.ID))
		}
		for _, kind := range []gradebook.Grouping{gradebook.ByTeam, gradebook.BySection} {
			if n := counts[[2]string{a.ID, string(kind)}]; n > 0 {
				notes = append(notes, fmt.Sprintf("%s keeps the %ss that it had, where the roster now differs for %s. To change them, see `lockstep regroup %[1]s --dry-run`.",
					a.ID, kind, english.Count(n, "student")))
			}
		}
		unlisted, students := []string{}, 0
		for _, cell := range slices.Sorted(maps.Keys(sizes)) {
			if _, listed := a.SectionOf(cell); len(a.Sections) > 0 && !listed {
				unlisted, students = append(unlisted, cell), students+sizes[cell]
			}
		}
		if students > 0 {
			notes = append(notes, tty.Line(fmt.Sprintf("%s does not list the section of %s (%s), so the class's due date holds there.",
				a.ID, english.Count(students, "student"), quoted(unlisted, ", "))))
		}
	}
	return notes
}
