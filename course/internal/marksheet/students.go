package marksheet

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"lockstep/course/internal/roster"
)

// directory finds students by what a row calls them.
type directory struct {
	byID   map[string]roster.Student
	others map[string][]roster.Student
}

func key(name string) string { return strings.ToLower(strings.TrimPrefix(name, "@")) }

func newDirectory(students []roster.Student) directory {
	d := directory{map[string]roster.Student{}, map[string][]roster.Student{}}
	for _, s := range students {
		d.byID[s.ID] = s
		// A spreadsheet drops the zeros in front of an id.
		names := []string{key(s.ID), strings.TrimLeft(s.ID, "0"), key(s.GitHub), key(s.Email), key(s.Login), key(s.Name)}
		slices.Sort(names)
		for _, name := range slices.Compact(names) {
			if name != "" {
				d.others[name] = append(d.others[name], s)
			}
		}
	}
	return d
}

func (d directory) find(r roster.SheetRow) (roster.Student, error) {
	who := unguard(cmp.Or(r.Who, r.Name))
	s, known := d.byID[who]
	if !known {
		found := d.others[key(who)]
		if len(found) == 0 && r.Name != "" && strings.Contains(who, ",") { // "Family, Given"
			found = d.others[key(r.Name)]
		}
		switch {
		case who == "":
			return s, errors.New("it has a mark and no student; give the id, or remove the row")
		case len(found) == 0:
			return s, fmt.Errorf("%q is not on the roster; correct it, or remove the row", who)
		case len(found) > 1:
			return s, fmt.Errorf("%q could be %s or %s; give the id", who, found[0].ID, found[1].ID)
		}
		s = found[0]
	}
	// This is what sorting one column alone does.
	named := d.others[key(r.Name)]
	if len(named) > 0 && r.Name != who && key(named[0].Name) == key(r.Name) && !slices.ContainsFunc(named, func(other roster.Student) bool { return other.ID == s.ID }) {
		return s, fmt.Errorf("the id is %s's, and the name is %s; check that the rows have not slipped", cmp.Or(s.Name, s.ID), r.Name)
	}
	return s, nil
}
