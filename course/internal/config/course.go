// Package config reads course.toml. A Course that it returns is valid: its exercises exist, its
// dates are in order and its paths are absolute.
package config

import (
	"cmp"
	"slices"
	"time"

	"lockstep/assignments"
	"lockstep/internal/exercise"
)

// File is the name of the course file in a course's folder.
const File = assignments.CourseFile

// Course is what an instructor has decided for a term.
type Course struct {
	Dir         string
	Name        string
	Zone        *time.Location
	Roster      string
	GitHubNames string // a second file that adds GitHub names to the roster; optional
	Encoding    string // of those two, where they have no byte-order mark; "" is UTF-8
	Reference   string // the folder of reference solutions; optional
	Database    string // a file, or a postgres:// address
	SlipDays    int    // for the whole term
	DropLowest  int    // how many assignments the term's total may leave out
	Effort      float64
	Skip        []exercise.Check // left out for good: they keep their points, and no score waits for them
	GitHub      GitHub
	Assignments []Assignment
	Catalogue   assignments.Catalogue // the built-in one, under the course's own folders

	references map[string]string // by exercise, where the course has its own
}

// ReferenceOf gives the folder of solutions for an exercise, or "" if there is none.
func (c *Course) ReferenceOf(id string) string { return cmp.Or(c.references[id], c.Reference) }

// GitHub says where the students' repositories are. Without Org, the course does not use GitHub.
type GitHub struct {
	Org     string
	API     string   // ends in a slash
	Prefix  string   // of each repository's name
	Staff   []string // logins that get access to every repository
	AppID   int64    // with AppKey, authenticates as an App and not by a token
	AppKey  string   // the file of the App's private key
	Actions Actions

	WritesPerHour int // 0 is github.com's limit
}

// Actions says when the workflow in a student's repository runs.
type Actions string

// The choices for Actions.
const (
	OnPush Actions = "push"
	Manual Actions = "manual"
	Off    Actions = "off"
)

// Assignment is a set of exercises with one deadline.
type Assignment struct {
	ID        string
	Title     string                    // the name of its column in Canvas and Moodle; ID by default
	Exercises []exercise.Exercise       // under the course's terms
	Terms     map[string]exercise.Terms // by exercise id, where the course changes any
	Points    *float64                  // the total that the exercises share, if the course gives one
	Release   time.Time                 // zero: from the start
	Due       time.Time                 // the last second that is on time; zero: never late
	Grace     time.Duration
	Late      Late
	Counts    Counts
	// MaxSlipDays limits how many of the term's slip days may go here; nil sets no limit.
	MaxSlipDays *int

	Manual    []Item
	Weight    *float64 // in the term's total; see Weighs
	Bonus     bool     // it adds to what a student has earned in the term, and not to what is possible
	Droppable bool

	Teams    bool
	Sections []Section
}

// Late is the price of handing in after the deadline. The zero value accepts no late work.
type Late struct {
	PercentPerDay float64
	MaxDays       int
}

// Counts says which of a student's submissions of an exercise counts.
type Counts string

// The choices for Counts.
const (
	Best Counts = "best" // after its penalty
	Last Counts = "last"
)

// Assignment finds an assignment by its id.
func (c *Course) Assignment(id string) (Assignment, bool) {
	if i := slices.IndexFunc(c.Assignments, func(a Assignment) bool { return a.ID == id }); i >= 0 {
		return c.Assignments[i], true
	}
	return Assignment{}, false
}

// Released reports whether students may have the assignment at a time.
func (a Assignment) Released(now time.Time) bool { return !now.Before(a.Release) }

// SlipDaysAllowed is how many of a student's slip days the assignment may take.
func (a Assignment) SlipDaysAllowed(days int) int {
	if a.MaxSlipDays == nil {
		return days
	}
	return min(days, *a.MaxSlipDays)
}

// Has reports whether an exercise is one of the assignment's.
func (a Assignment) Has(exercise string) bool { return index(a.Exercises, exercise) >= 0 }

// MaxPoints is what the whole assignment is worth, without bonus items.
func (a Assignment) MaxPoints() (sum float64) {
	for _, e := range a.Exercises {
		sum += e.MaxPoints()
	}
	return exercise.Round(sum + a.manualPoints(false))
}

// BonusPoints is what a score may exceed MaxPoints by.
func (a Assignment) BonusPoints() float64 { return a.manualPoints(true) }

func (a Assignment) manualPoints(bonus bool) (sum float64) {
	for _, item := range a.Manual {
		if item.Bonus == bonus {
			sum += item.Points
		}
	}
	return exercise.Round(sum)
}

// Weighs gives the assignment's weight in the term's total, which is its points unless the course says.
func (a Assignment) Weighs() float64 {
	if a.Weight != nil {
		return *a.Weight
	}
	return a.MaxPoints()
}

// Format writes a time in the course's zone.
func (c *Course) Format(t time.Time) string { return t.In(c.Zone).Format("2006-01-02 15:04:05 MST") }
