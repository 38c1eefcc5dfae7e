package roster

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// CanvasAssignment is a column of marks in a Canvas export.
type CanvasAssignment struct {
	Title, ID string
	Points    float64
}

// Heading is the column's own.
func (a CanvasAssignment) Heading() string { return a.Title + " (" + a.ID + ")" }

var canvasHeading = regexp.MustCompile(`^(.*?) *\((\d+)\)$`)

// Takes reports whether Canvas would import a column with that heading into a.
func (a CanvasAssignment) Takes(heading string) bool {
	match := canvasHeading.FindStringSubmatch(heading)
	return heading == a.Title || match != nil && match[2] == a.ID
}

// canvasAssignments lists those for which the file gives the possible points.
func (l *layout) canvasAssignments() (assignments []CanvasAssignment) {
	at := slices.IndexFunc(l.below, isPointsRow)
	if !l.canvas || at < 0 {
		return nil
	}
	for i := range l.head.cells {
		match := canvasHeading.FindStringSubmatch(l.head.cell(i))
		if points, err := canvasNumber(l.below[at].cell(i)); match != nil && err == nil {
			assignments = append(assignments, CanvasAssignment{Title: match[1], ID: match[2], Points: points})
		}
	}
	return assignments
}

var digitGroups = regexp.MustCompile(`[.,'’\pZ]`)

// canvasNumber reads a number of any locale, as Canvas does: the last comma or point is the decimal mark.
func canvasNumber(text string) (float64, error) {
	if mark := strings.LastIndexAny(text, ".,"); mark >= 0 {
		text = digitGroups.ReplaceAllString(text[:mark], "") + "." + text[mark+1:]
	}
	return strconv.ParseFloat(text, 64)
}
