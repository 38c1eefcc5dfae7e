package cost

import (
	"fmt"

	"lockstep/hardware/model"
	"lockstep/hardware/workload"
)

const fewCores = 4

// flat judges [Flat].
func flat(t *trial, w workload.Workload) verdict {
	ld := standardLoad(w, model.MaxCores)
	many := t.missesPerCall(model.Config{}, ld)
	few := t.missesOfFew(w, many)
	v := t.weigh(many)
	rule := fmt.Sprintf("The promise allows %g.", v.bound)
	if !v.over() {
		// Growth from next to nothing is no growth to speak of.
		if v.bound = flatGrowth * max(few, 1); !v.over() {
			return t.weigh(many)
		}
		rule = fmt.Sprintf("The promise allows them to grow %g times.", flatGrowth)
	}
	v.repeat = func() { t.missesPerCall(model.Config{}, ld) }
	site, cause := t.explainMisses(model.Config{}, ld)
	return v.because(site, "too many cache misses", "A call costs %.1f cache misses on %d cores, and %.1f on %d. %s %s",
		many, model.MaxCores, few, fewCores, rule, cause)
}

// missesOfFew gives the misses that those of many cores are compared with. Private work in a call can keep
// a few cores from ever meeting, and misses that contention brings are no growth. So before growth is
// believed, the workload dawdles until that work is as nothing beside its critical sections.
func (t *trial) missesOfFew(w workload.Workload, many float64) float64 {
	ld := standardLoad(w, fewCores)
	few := t.missesPerCall(model.Config{}, ld)
	if many > flatGrowth*max(few, 1) && many <= t.Promise.Bound {
		ld.dawdle = 2048
		withinBudget(func() { few = max(few, t.missesPerCall(model.Config{}, ld)) })
	}
	return few
}

// The best delays for backoff depend on the machine, and a student cannot tune for the model. So
// they last this many times longer, which makes any real backoff long enough. A plain spin stays one.
const delayStretch = 256

// fewMisses judges [FewMisses].
func fewMisses(t *trial, w workload.Workload) verdict {
	config, ld := model.Config{Stretch: delayStretch}, standardLoad(w, model.MaxCores)
	for i, method := range t.Target.Spec.Methods {
		if method.Releases { // time that passes there is work with the lock held, and no backing off
			config.Unstretched = append(config.Unstretched, i)
		}
	}
	misses := t.missesPerCall(config, ld)
	v := t.weigh(misses)
	if !v.over() {
		return v
	}
	v.repeat = func() { t.missesPerCall(config, ld) }
	site, cause := t.explainMisses(config, ld)
	return v.because(site, "too many cache misses", "A call costs %.1f cache misses on %d cores, and the promise allows %g. %s "+
		"A thread that has lost a race should stay away for a while, and for longer after each loss.",
		misses, ld.cores, v.bound, cause)
}

func (t *trial) missesPerCall(config model.Config, ld load) float64 {
	l := t.newLab(config)
	counts := l.tally()
	window := l.apply(ld)
	return window.perCall(counts.atomicMisses)
}
