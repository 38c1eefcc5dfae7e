package checker

// Meter holds a search to its budget of steps, and tells the user how far it has come.
type Meter struct {
	budget   float64
	progress func(float64)
	reported float64
}

// NewMeter scales a budget by the effort that was asked for.
func NewMeter(budget int, o Options) *Meter {
	return &Meter{budget: float64(budget) * o.effort(), progress: o.Progress}
}

// Allows reports whether a search that has done so much work may go on.
func (m *Meter) Allows(work int) bool {
	const notch = 0.04
	fraction := float64(work) / m.budget
	if fraction >= m.reported+notch && fraction < 1 && m.progress != nil {
		m.reported = fraction
		m.progress(fraction)
	}
	return fraction < 1
}
