package harness

import (
	"lockstep/hardware/cost"
	"lockstep/internal/exercise"
	"lockstep/internal/job"
)

func (f Family) inModel(bounds exercise.Bounds) cost.Solution {
	return cost.Solution{Subject: f.Subject(bounds), Workloads: f.workloads(bounds)}
}

// serveModel answers a request for the cache model's figures.
func serveModel(family Family, j job.Job, progress func(float64)) job.Reply {
	rows, err := cost.Figures(family.inModel(j.Exercise.Bounds), j, progress)
	if err != nil {
		return job.Reply{Error: err.Error()}
	}
	return job.Reply{Model: rows}
}
