// Package barrier lets five rounds go well, and then strands thread 1.
package barrier

type Step struct {
	Thread int
	Do     string
}

func New() (steps []Step) {
	for round := 1; round <= 6; round++ {
		steps = append(steps, Step{1, "Await(1)"}, Step{1, "Add"}, Step{1, "Load"}, Step{0, "Await(0)"}, Step{0, "Add"}, Step{0, "Store"})
		if round < 6 {
			steps = append(steps, Step{1, "Load"})
		}
	}
	return append(steps, Step{0, "Await(0)"})
}
