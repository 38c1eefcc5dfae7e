package sched

import "unsafe"

// settingUp is true during [SetUp].
var settingUp bool

// SetUp runs a package's initialisers, and reports whether they have left the run as it was. If so, a
// later run that finds their results unchanged may leave them out, and still take the same steps.
func SetUp(initialise func()) (traceless bool) {
	r := current
	type marks struct{ steps, threads, draws, cells int }
	now := func() marks { return marks{r.steps, r.count, r.dice.draws, r.memory.cells.used} }
	before, asked := now(), r.asked
	settingUp, r.asked = true, Host{}
	defer func() { settingUp, r.asked = false, r.asked.Or(asked) }()
	initialise()
	running.newTicks = 0
	return now() == before && r.asked == Host{}
}

// Pin keeps the object at addr alive and in its place until the run ends.
func Pin(addr unsafe.Pointer) {
	if r := current; r != nil && addr != nil {
		r.memory.cell(addr)
	}
}
