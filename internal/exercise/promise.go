package exercise

import "strings"

// Promise is something that an exercise asks for beyond right results.
type Promise struct {
	Check    Check    `json:"check"`
	Property Property `json:"property"`
	Methods  []string `json:"methods,omitempty"` // the methods that it binds; none means all
	Bound    float64  `json:"bound,omitempty"`
	Unit     string   `json:"unit,omitempty"` // what Bound counts, as a handout says it
	Points   float64  `json:"points"`
	// Defining marks a promise that the next simpler algorithm breaks. Breaking it leaves only
	// the sequential points, so that an honest attempt never scores below a shortcut.
	Defining bool `json:"defining,omitempty"`
	Floors
}

// Property names what a promise is about. Each has one judge, in the engine of its check.
type Property string

// Name is the promise's name in reports and handouts, unique within an exercise.
func (p Promise) Name() string {
	if len(p.Methods) == 0 {
		return string(p.Property)
	}
	return string(p.Property) + " " + strings.Join(p.Methods, ", ")
}
