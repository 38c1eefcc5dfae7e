package sched

// Obstacle names what the run has used that the graph does not follow, or is empty. With one, runs
// that have the same graph may differ, and so may runs of the same schedule.
func (g *Graph) Obstacle() string {
	switch r := g.run; {
	case g.obstacle != "":
		return g.obstacle
	case r.now > 0:
		return timeObstacle
	case r.Drew():
		return "random draws"
	case r.asked.Processors != 0:
		return "the number of processors"
	}
	return ""
}

const timeObstacle = "clocks and timers"

// Unprovable names an obstacle to a proof of the run's scenario. A stand-in must call it unless each of its steps:
//
//   - uses no state but that of its word, or else has no word or one without a size;
//   - is a Store or an Unlock, reports a change or blocks, whenever it alters what a step can see;
//   - makes no choice but by [Draw] or [Noise].
func Unprovable(obstacle string) {
	if g := graph(); g != nil {
		g.obstacle = obstacle
	}
}
