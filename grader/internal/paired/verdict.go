package paired

import (
	"time"

	"lockstep/grader/report"
)

// A try that is still unclear ends once it has spent both of these, or has maxSamples.
const (
	patience       = 3 * time.Second
	patientSamples = 14
	maxSamples     = 200
)

// threshold is what a ratio must reach. A sample is a margin: a speed over the least that is allowed.
const threshold = 1

// Sample is the ratio that one sweep found.
type Sample struct {
	Ratio float64
	Quiet bool // no other work competed for the cores
	Took  time.Duration
}

// Verdict says how a ratio stands to its threshold.
type Verdict struct {
	Status report.Status
	Reason string // why it is inconclusive
}

// Judge draws samples until the answer is clear. It fails a ratio only if two tries, each on
// fresh samples, both put the whole interval below the threshold.
func Judge(next func() (Sample, error)) (Verdict, error) {
	first, err := try(next)
	if err != nil || first.Status != report.Fail {
		return first, err
	}
	return try(next)
}

// try lets any sample count for a solution, but only quiet ones against it. Competing work does
// not slow all code alike: it can cost a queue lock a factor of a thousand and a mutex nothing.
func try(next func() (Sample, error)) (Verdict, error) {
	var all, quiet []float64
	for spent := time.Duration(0); len(all) < maxSamples && (len(all) < patientSamples || spent < patience); {
		sample, err := next()
		if err != nil {
			return Verdict{}, err
		}
		all, spent = append(all, sample.Ratio), spent+sample.Took
		if sample.Quiet {
			quiet = append(quiet, sample.Ratio)
		}
		switch {
		case Estimate(all).Low >= threshold:
			return Verdict{Status: report.Pass}, nil
		case mostly(quiet, all) && Estimate(quiet).High < threshold && Estimate(all).High < threshold:
			return Verdict{Status: report.Fail}, nil
		}
	}
	if !mostly(quiet, all) {
		return Verdict{report.Inconclusive, "other work kept this machine's cores busy"}, nil
	}
	return Verdict{report.Inconclusive, "the speed is too near the threshold to tell on this machine"}, nil
}

// mostly guards against a busy machine that looks quiet now and then by luck.
func mostly[T any](some, all []T) bool { return 2*len(some) > len(all) }
