package testing

import (
	"fmt"

	"lockstep/checker/internal/program"
)

// Search is how package checker has its searches steered and reported. The original has no such method.
func (t *T) Search(search program.Search) {
	t.searches++
	t.suite.Nest(fmt.Sprint(t.name, " ", t.searches), search)
}
