package paired

import (
	"math"
	"slices"
	"time"
)

// quietShare is the part of a core that every thread of a probe must get on a quiet machine.
// Beside one busy process, some thread gets two thirds or less.
const quietShare = 0.85

// maxProbes is how many probes may be averaged. Even on an idle machine, a daemon or the hypervisor
// takes a few milliseconds now and then, which is much of one probe.
const maxProbes = 4

// Point is one setting at which the contenders are timed.
type Point struct {
	Workload string
	Threads  int
}

// ThreadCounts gives 1, 2, 4, … and ends with limit.
func ThreadCounts(limit int) []int {
	var counts []int
	for n := 1; n < limit; n *= 2 {
		counts = append(counts, n)
	}
	return append(counts, limit)
}

// Timer runs one slice of a contender, and gives its operations a second. Slices with the same
// seed get the same input.
type Timer func(at Point, seed uint64) (float64, error)

// Race times several contenders in alternating slices. Contender 0 is the one under test.
type Race struct {
	Points     []Point
	Contenders []Timer
	Probe      func() (share float64, err error) // how much of a core each thread can get now; nil if load cannot matter
	Sweeps     []Sweep                           // all so far

	wasQuiet bool // at the last probe
}

// Sweep is one slice of every contender at every point.
type Sweep struct {
	Throughput [][]float64 // by contender, then by point
	Quiet      bool        // the probes before and after both found the cores free
	Took       time.Duration
}

// Ratio is contender 0's throughput over another's, as a geometric mean over the points.
func (s Sweep) Ratio(against int) float64 {
	sum := 0.0
	for point, throughput := range s.Throughput[0] {
		sum += math.Log(throughput / s.Throughput[against][point])
	}
	return math.Exp(sum / float64(len(s.Throughput[0])))
}

// Next makes one more sweep.
func (r *Race) Next() (Sweep, error) {
	began := time.Now()
	if len(r.Sweeps) == 0 {
		if err := r.probe(); err != nil {
			return Sweep{}, err
		}
	}
	sweep := Sweep{Throughput: make([][]float64, len(r.Contenders)), Quiet: r.wasQuiet}
	for _, point := range r.Points {
		for turn := range r.Contenders {
			// Who goes first rotates, so that a drift in the machine's speed favours nobody.
			who := (turn + len(r.Sweeps)) % len(r.Contenders)
			throughput, err := r.Contenders[who](point, uint64(len(r.Sweeps)))
			if err != nil {
				return Sweep{}, err
			}
			sweep.Throughput[who] = append(sweep.Throughput[who], throughput)
		}
	}
	if err := r.probe(); err != nil {
		return Sweep{}, err
	}
	sweep.Quiet, sweep.Took = sweep.Quiet && r.wasQuiet, time.Since(began)
	r.Sweeps = append(r.Sweeps, sweep)
	return sweep, nil
}

func (r *Race) probe() error {
	if r.Probe == nil {
		r.wasQuiet = true
		return nil
	}
	total := 0.0
	for probes := 1.0; probes <= maxProbes; probes++ {
		share, err := r.Probe()
		if err != nil {
			return err
		}
		total += share
		if r.wasQuiet = total/probes >= quietShare; r.wasQuiet || total+maxProbes-probes < quietShare*maxProbes {
			break
		}
	}
	return nil
}

// Judge sweeps until it is clear whether the median margin is at least 1.
func (r *Race) Judge(margin func(Sweep) float64) (Verdict, error) {
	return Judge(func() (Sample, error) {
		sweep, err := r.Next()
		if err != nil {
			return Sample{}, err
		}
		return Sample{Ratio: margin(sweep), Quiet: sweep.Quiet, Took: sweep.Took}, nil
	})
}

// Ratio estimates the ratio to one contender from all sweeps so far.
func (r *Race) Ratio(against int) Interval {
	var ratios []float64
	for _, sweep := range r.Sweeps {
		ratios = append(ratios, sweep.Ratio(against))
	}
	return Estimate(ratios)
}

// Quiet reports whether the cores were free for most sweeps.
func (r *Race) Quiet() bool {
	quiet := slices.DeleteFunc(slices.Clone(r.Sweeps), func(s Sweep) bool { return !s.Quiet })
	return mostly(quiet, r.Sweeps)
}
