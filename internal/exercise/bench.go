package exercise

import "maps"

// Throughput is the property that the bench check judges. Its Bound is the least speed of one thread,
// as a ratio to the baseline's.
const Throughput Property = "throughput"

// Floors are what a promise of [Throughput] asks for beside its Bound. Each may be left out.
type Floors struct {
	// Modelled is the least calls a millisecond in the cache model, by the number of cores.
	Modelled  map[int]float64 `json:"modelled,omitempty"`
	Reference Shares          `json:"reference,omitzero"`
}

// Shares are speeds as ratios to the hidden reference's. They count only where that is at hand.
type Shares struct {
	// Alone will do for one thread in place of the Bound, which may not suit every processor.
	Alone     float64 `json:"alone,omitempty"`
	Contended float64 `json:"contended,omitempty"` // the least for [ContendingThreads]
}

// ContendingThreads is the same on every machine, so that one threshold suits them all.
const ContendingThreads = 2

// rebound gives p with a course's bound. A lower one eases every floor alike. A higher one asks more
// only of one thread, since it says nothing of what many can do.
func (p Promise) rebound(bound float64) Promise {
	if p.Bound > 0 {
		factor := bound / p.Bound
		p.Reference.Alone *= factor
		p.Reference.Contended *= min(factor, 1)
		p.Modelled = maps.Clone(p.Modelled)
		for cores := range p.Modelled {
			p.Modelled[cores] *= min(factor, 1)
		}
	}
	p.Bound = bound
	return p
}
