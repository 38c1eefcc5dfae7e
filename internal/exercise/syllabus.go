package exercise

import "time"

// Syllabus is what a course tells its students' copy of the grader. The zero value stands for the
// whole catalogue, as it is.
type Syllabus struct {
	Course    string              `json:"course,omitempty"`    // its name, if it has a course file
	Exercises []Exercise          `json:"exercises,omitempty"` // those handed out, under the course's terms
	Effort    float64             `json:"effort,omitempty"`
	Skip      []Check             `json:"skip,omitempty"` // left out for good
	Own       map[string]Files    `json:"own,omitempty"`  // the [Exercise.Own] of those that have any, by id
	Due       map[string]Deadline `json:"due,omitempty"`  // of those that have one, by id
}

// Deadline is the last second at which work is on time.
type Deadline struct {
	Time time.Time `json:"time"`
	Text string    `json:"text"` // as the course writes it, with the name of its zone
}
