package marksheet

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/scoring"
	"lockstep/course/internal/staff"
	"lockstep/internal/exercise"
)

// entry is what a row says of one item. Whatever is blank is left as it is.
type entry struct {
	score      *float64
	comment    string
	deductions []string // in the course's order
}

var (
	spoilt    = regexp.MustCompile(`^(#NAME\?|#REF!|#VALUE!|#ERROR!|Err:\d+)$`)
	allDigits = regexp.MustCompile(`^\d+$`)
)

func parseEntry(item scoring.Item, score, comment, deductions string) (e entry, err error) {
	if score != "" {
		points, err := staff.ParseScore(roster.Plain(score))
		if err != nil {
			return e, err
		}
		e.score = &points
	}
	switch e.comment = comment; {
	case spoilt.MatchString(comment):
		return e, fmt.Errorf("a spreadsheet has taken the comment for a formula, and left %s; type it again, after an apostrophe", comment)
	case allDigits.MatchString(comment):
		return e, fmt.Errorf("the comment %q may be the decimals of the score; write a score as 4.5, and a comment in words", comment)
	}
	for _, m := range item.History { // the course may have stopped listing these
		if deductions != "" && roster.Plain(deductions) == roster.Plain(List(m.Deductions)) {
			e.deductions = reasons(m.Deductions)
			return e, nil
		}
	}
	e.deductions, err = Deductions(*item.Item, strings.FieldsFunc(deductions, func(r rune) bool { return r == ';' || r == '\n' }))
	return e, err
}

// Deductions finds the reasons that a course lists for an item, each by words that no other has.
func Deductions(item config.Item, typed []string) ([]string, error) {
	listed := reasons(item.Deductions)
	chosen := map[string]bool{}
	for _, words := range typed {
		wanted := fold(words)
		fitting := slices.DeleteFunc(slices.Clone(listed), func(reason string) bool { return !strings.Contains(fold(reason), wanted) })
		if i := slices.IndexFunc(fitting, func(reason string) bool { return fold(reason) == wanted }); i >= 0 {
			fitting = fitting[i : i+1]
		}
		switch {
		case wanted == "":
		case len(fitting) == 1:
			chosen[fitting[0]] = true
		case len(fitting) > 1:
			return nil, fmt.Errorf("the deduction %q could be any of %q; give more of its words", words, fitting)
		case len(listed) == 0:
			return nil, fmt.Errorf("%s lists no deductions for %q; give the score, and %q as a comment", config.File, item.Name, words)
		default:
			return nil, fmt.Errorf("%q has no deduction %q; %s lists %q", item.Name, strings.TrimSpace(words), config.File, listed)
		}
	}
	if len(chosen) == 0 {
		return nil, nil
	}
	return slices.DeleteFunc(listed, func(reason string) bool { return !chosen[reason] }), nil
}

func reasons(deductions []config.Deduction) (all []string) {
	for _, d := range deductions {
		all = append(all, d.Reason)
	}
	return all
}

// List gives the cell for a mark's deductions.
func List(deductions []config.Deduction) string { return strings.Join(reasons(deductions), "; ") }

// StillListed gives the reasons of an item's mark that the course has not taken off its list.
func StillListed(item scoring.Item) []string {
	if item.Mark == nil {
		return nil
	}
	return slices.DeleteFunc(reasons(item.Mark.Deductions), func(reason string) bool { return !slices.Contains(reasons(item.Deductions), reason) })
}

// says reports whether every cell of e that is filled is as in m. The score may be a share of today's points.
func (e entry) says(m *gradebook.Mark, points float64) bool {
	return m.Score != nil &&
		(e.score == nil || *e.score == exercise.Round(*m.Score*points/m.OutOf)) &&
		(e.comment == "" || roster.Plain(e.comment) == roster.Plain(m.Comment)) &&
		(e.deductions == nil || slices.Equal(e.deductions, reasons(m.Deductions)))
}

// merge adds what another row says of the same mark, unless they disagree.
func (e entry) merge(other entry) (_ entry, agree bool) {
	agree = (e.score == nil || other.score == nil || *e.score == *other.score) &&
		(e.comment == "" || other.comment == "" || roster.Plain(e.comment) == roster.Plain(other.comment)) &&
		(e.deductions == nil || other.deductions == nil || slices.Equal(e.deductions, other.deductions))
	if e.deductions == nil {
		e.deductions = other.deductions
	}
	return entry{cmp.Or(e.score, other.score), cmp.Or(e.comment, other.comment), e.deductions}, agree
}

// over gives the marking that e makes of an item's mark.
func (e entry) over(item scoring.Item) (staff.Marking, error) {
	m := staff.Marking{Item: item.Name, Score: e.score, Comment: e.comment, Deductions: e.deductions}
	if item.Mark == nil {
		if e.score == nil && e.deductions == nil {
			return m, fmt.Errorf("%q has a comment and no score; give it one", item.Name)
		}
		return m, nil
	}
	if e.comment == "" || roster.Plain(e.comment) == roster.Plain(item.Mark.Comment) {
		m.Comment = item.Mark.Comment
	}
	if e.deductions == nil || slices.Equal(e.deductions, reasons(item.Mark.Deductions)) {
		m.Score, m.Deductions = cmp.Or(e.score, item.Score), StillListed(item)
	}
	return m, nil
}
