package similar

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

func (r *Result) note(format string, values ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, values...))
}

// noteShort says for how many an absence from the list means nothing.
func (r *Result) noteShort(students []*author) {
	var short []string
	long := false // but common
	for _, a := range students {
		if !slices.ContainsFunc(a.solutions, func(s *solution) bool { return s.telling() || s.apart }) {
			short, long = append(short, a.solutions[0].ID), long || len(a.solutions[0].prints) >= leastLength
		}
	}
	const what = "too little code beyond the starter and what five or more have in common"
	but := ""
	if long {
		but = " Only a copy that is the same throughout can be found among them."
	}
	if r.TooShort = 2*len(short) > len(students); r.TooShort {
		r.note("The exercise is too short to tell: %d of %d solutions have %s.%s", len(short), len(students), what, but)
	} else if len(short) > 0 {
		r.note("Too short to tell, with %s: %s.%s", what, some(short), but)
	}
}

// noteCrowds tells of whole solutions that are common, since a copy that spreads far enough is discounted.
func (r *Result) noteCrowds(authors []*author) {
	const most = 3
	var crowds [][]string
	for _, same := range twins(authors) {
		var ids []string
		for _, s := range same {
			if authors[s.author].earlier { // the likely source goes first
				ids = slices.Insert(ids, 0, s.ID)
			} else {
				ids = append(ids, s.ID)
			}
		}
		if len(ids) >= common && len(same[0].own) == 0 && !same[0].apart {
			crowds = append(crowds, ids)
		}
	}
	slices.SortFunc(crowds, func(a, b []string) int { return cmp.Or(len(b)-len(a), slices.Compare(a, b)) })
	for _, ids := range crowds[:min(most, len(crowds))] {
		r.note("%d solutions are the same throughout, and so are discounted as common: %s.", len(ids), some(ids))
	}
	if len(crowds) > most {
		r.note("Further groups of five or more with the same solution: %d.", len(crowds)-most)
	}
}

func some(names []string) string {
	const most = 12
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
