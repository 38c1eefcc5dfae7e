// Package roster reads the list of a class from the files that people really save.
package roster

// Student is one row of a roster. Only ID is never empty.
type Student struct {
	ID     string // the key of every record; it may have leading zeros
	Name   string // "Given Family"
	Email  string
	GitHub string // a bare login, in its original case
	Repo   string // any address that git can fetch from

	Team string // empty for a student who works alone

	// What a Canvas export knows, and its import and its downloads need.
	CanvasID, Login, Section string

	IDSource IDSource
}

// IDSource says what stands in for the id where a roster has no student numbers, so that an
// export does not offer it to Canvas or Moodle as one.
type IDSource int

// The sources of an id.
const (
	FromNumber IDSource = iota
	FromLogin
	FromEmail
	FromGitHub
	FromCanvas
	FromMoodle // the label of a grading worksheet, such as "Participant 2231"
)
