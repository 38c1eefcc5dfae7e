package grader

import (
	"lockstep/grader/internal/blocks"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// noteReach turns what the children have run into lines. A search that fails stops early, so what it
// has not reached means nothing.
func (a *Attempt) noteReach(v verdicts) {
	reached, paths := blocks.Set{}, v[exercise.Stress].Reach.Paths
	for name, check := range v {
		for _, b := range check.Reach.Blocks {
			reached[b] = true
		}
		check.Reach = report.Reach{}
		v[name] = check
	}
	schedules := v[exercise.Schedules]
	if schedules.Status != report.Pass || len(reached) == 0 || a.exercise.WantsSchedule {
		return
	}
	m := blocks.Find(a.program)
	schedules.Unreached = cleanLines(m.Unreached(reached))
	v[exercise.Schedules] = schedules
	if flag := m.Flag(reached, paths); flag != nil {
		stress := v[exercise.Stress]
		stress.Flag, flag.Lines = flag, cleanLines(flag.Lines)
		v[exercise.Stress] = stress
	}
}

func cleanLines(all []report.Lines) []report.Lines {
	const most = 200
	all = all[:min(len(all), most)]
	for i := range all {
		all[i].File = oneLine(all[i].File)
	}
	return all
}
