// Package marksheet reads marks from a spreadsheet: all of its rows, or none. A blank cell changes
// nothing, and a cell that is older than the gradebook's mark never replaces it unasked.
package marksheet

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"lockstep/course/internal/config"
	"lockstep/course/internal/roster"
	"lockstep/course/internal/staff"
	"lockstep/internal/english"
	"lockstep/internal/spelling"
)

// The headings of a sheet, beside those of the student and the items.
const (
	AssignmentHeading = "assignment"
	StatusHeading     = "status"
	TeamHeading       = "team"
	// VersionHeading is over the ledger's revision at which the row was written.
	VersionHeading = "sheet version"
)

// Headings gives those of an item's score, comment and deductions.
func Headings(item config.Item) (score, comment, deductions string) {
	return fmt.Sprintf("%s (of %s)", item.Name, english.Points(&item.Points)), item.Name + " comment", item.Name + " deductions"
}

// Version gives the cell for a revision. It is no number, so that no spreadsheet formats it.
func Version(revision int64) string { return fmt.Sprint("v", revision) }

// part is what a column says of a mark, or of a row.
type part int

const (
	scorePart part = iota
	commentPart
	deductionsPart
	itemPart
	assignmentPart
	versionPart
	ignoredPart
)

var parts = map[string]part{
	"score": scorePart, "mark": scorePart, "marks": scorePart, "points": scorePart, "grade": scorePart,
	"comment": commentPart, "comments": commentPart, "feedback": commentPart,
	"deduction": deductionsPart, "deductions": deductionsPart,
	"item": itemPart, AssignmentHeading: assignmentPart, VersionHeading: versionPart,
	StatusHeading: ignoredPart, TeamHeading: ignoredPart,
}

// column is a heading's meaning. Without an item, it is about the one that its row names.
type column struct {
	item string // folded
	part part
}

// columns gives the place of each.
type columns map[column]int

var (
	outOf        = regexp.MustCompile(`(?i)\s*([(\[](?:out of|of|max\.?|/)?\s*[\d.,]+\s*(?:points|pts)?[)\]]|/\s*[\d.,]+)$`)
	statedPoints = regexp.MustCompile(`(?i)(?:\bof|/)\s*(\d[\d.,]*)\D*$`)
	punctuation  = strings.NewReplacer("_", " ", "-", " ", ":", " ")
)

func fold(name string) string {
	return strings.Join(strings.Fields(punctuation.Replace(strings.ToLower(norm.NFKC.String(roster.Plain(name))))), " ")
}

func meaning(heading string, items []string) (c column, known bool) {
	for _, text := range []string{fold(heading), fold(outOf.ReplaceAllString(norm.NFKC.String(heading), ""))} {
		if slices.Contains(items, text) {
			return column{text, scorePart}, true
		} else if p, known := parts[text]; known {
			return column{"", p}, true
		}
		for _, item := range items {
			for word, p := range parts {
				if p <= deductionsPart && (text == item+" "+word || text == word+" "+item) {
					return column{item, p}, true
				}
			}
		}
	}
	return c, false
}

// readHeader also lists the headings that mean nothing.
func readHeader(headings []string, assignments []config.Assignment) (found columns, unknown []string, _ error) {
	var items, names []string
	for _, a := range assignments {
		for _, item := range a.Manual {
			items, names = append(items, fold(item.Name)), append(names, item.Name)
		}
	}
	found = columns{}
	for i, heading := range headings {
		c, known := meaning(unguard(heading), items)
		rival, taken := found[c]
		switch {
		case heading == "" || c.part == ignoredPart:
		case known && taken:
			return nil, nil, fmt.Errorf("the columns %q and %q say the same; remove one", headings[rival], heading)
		case known:
			found[c] = i
		default:
			unknown = append(unknown, fmt.Sprintf("%q", heading))
		}
	}
	for c := range found {
		if c.part <= deductionsPart {
			return found, unknown, nil
		}
	}
	for _, heading := range headings {
		if near := spelling.NearestOf(heading, names); heading != "" && len(near) > 0 {
			return nil, nil, fmt.Errorf("no column holds marks; if %q does, call it %q", heading, near[0])
		}
	}
	return nil, nil, fmt.Errorf("no column holds marks; name one after a manual item, such as %q", names[0])
}

// checkPoints refuses scores out of other points than an item has now.
func checkPoints(heading string, item config.Item) error {
	if match := statedPoints.FindStringSubmatch(outOf.FindString(heading)); match != nil {
		if stated, err := staff.ParseScore(match[1]); err == nil && stated != item.Points {
			return fmt.Errorf("the column %q is out of other points than the item's %s; convert its scores and correct the heading, or start from a new sheet",
				heading, english.Points(&item.Points))
		}
	}
	return nil
}

var guard = regexp.MustCompile(`(^|;)'([\s\pZ]*[=+\-@＝＋－＠])`)

// unguard drops the apostrophe that keeps text in a CSV file from being a formula.
func unguard(cell string) string { return guard.ReplaceAllString(cell, "$1$2") }

func (found columns) cell(r roster.SheetRow, item string, p part) string {
	if i, has := found[column{item, p}]; has && !roster.Blank(r.Cells[i]) {
		return strings.TrimSpace(unguard(r.Cells[i]))
	}
	return ""
}

// items lists those that have a column, from left to right, with "" for the one that a row names.
func (found columns) items() []string {
	first := map[string]int{}
	for c, i := range found {
		if at, seen := first[c.item]; c.part <= deductionsPart && (!seen || i < at) {
			first[c.item] = i
		}
	}
	return slices.SortedFunc(maps.Keys(first), func(a, b string) int { return first[a] - first[b] })
}
