package checker

import (
	"bytes"
	"math/rand/v2"
	"slices"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/checker/search"
)

// A promise's judge may make only a few runs, and its bounds assume an ordinary machine. So it is not
// given hosts at random. Instead a scout looks for those on which the code takes a path that the judge
// has not seen, and the promise is judged again on each.

const (
	maxOtherHosts = 6
	scoutBudget   = 2_000_000 // steps
)

// judgeOnHosts gives the first failure, or else the worst result.
func judgeOnHosts(trial Trial) (Result, error) {
	t := trial.Target
	earlier := sched.ForgetEntered()
	defer func() {
		t.Host = sched.Host{}
		for _, b := range earlier {
			sched.Enter(b)
		}
	}()
	if trial.Options.Replay != "" {
		t.Host, trial.Options.Replay = splitHost(trial.Options.Replay)
	}
	result, err := judgeOnHost(trial)
	if err != nil || result.Failure != nil || trial.Options.Replay != "" || len(sched.Entered()) == 0 {
		return result, err
	}
	if !sched.HostOf(1).Matters() { // the code has looked at neither
		return result, nil
	}
	s := newScout(t, trial.Options)
	defer s.runner.Close()
	trial.Options.Progress = func(float64) {}
	for i := 0; i < maxOtherHosts && s.findHost(); i++ {
		other, err := judgeOnHost(trial)
		if other.Runs += result.Runs; err != nil || other.Failure != nil {
			return other, err
		}
		if result.Runs = other.Runs; other.Measured > result.Measured {
			result = other
		}
	}
	return result, nil
}

// judgeOnHost adds the target's host to a failure.
func judgeOnHost(trial Trial) (Result, error) {
	result, err := trial.Promise.Judge(trial)
	if f, host := result.Failure, trial.Target.Host; f != nil && host != (sched.Host{}) {
		f.Message += " This happens where " + host.String() + "."
		if run, err := failure.ParseToken(f.Replay); err == nil {
			token := Encoder(hostMark)
			token.Ints(int(host.Start), host.Processors)
			f.Replay = failure.Token(append(token, run...))
		}
	}
	return result, err
}

// hostMark starts a token that has a host before the judge's own part.
const hostMark = "\xffhost\xff"

const maxProcessors = 512

func splitHost(token string) (host sched.Host, rest string) {
	d := NewDecoder(token)
	if !bytes.HasPrefix(d.Data, []byte(hostMark)) {
		return host, token
	}
	d.Data = d.Data[len(hostMark):]
	return sched.Host{Start: int64(d.Int()), Processors: d.Below(maxProcessors + 1)}, failure.Token(d.Data)
}

// scout makes the same few runs on many hosts.
type scout struct {
	*judge
	plans []Plan
	hosts []sched.Host // that are left to try
}

func newScout(t *Target, o Options) *scout {
	s, r := &scout{judge: newJudge(t)}, NewRand(o.Seed, "hosts")
	s.unjudged = true
	for _, shape := range small {
		s.plans = append(s.plans, Plan{Scenario: t.Generate(r, shape), Hold: defaultHold})
	}
	s.hosts = hostsToTry(r, o.Hints)
	s.explore()
	return s
}

// hostsToTry has few processors before many, so that a path is judged on the smallest machine that takes it.
func hostsToTry(r *rand.Rand, hints Hints) (hosts []sched.Host) {
	const firstYear, lastYear = 1971, 2100
	counts, years := []int{1, 2, 3, 5, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128}, []int{2024, 2025, 2026, 2027, 2028, 2029, 2031, 2035, 2040}
	for _, hint := range hints.Numbers {
		for _, n := range []int{hint - 1, hint, hint + 1} {
			if 1 <= n && n <= maxProcessors {
				counts = append(counts, n)
			} else if firstYear <= n && n <= lastYear {
				years = append(years, n)
			}
		}
	}
	for _, year := range slices.Compact(slices.Sorted(slices.Values(years))) {
		hosts = append(hosts, sched.Host{Start: sched.StartOfYear(year)})
	}
	for _, count := range slices.Compact(slices.Sorted(slices.Values(counts))) {
		hosts = append(hosts, sched.Host{Processors: count})
	}
	for range 32 {
		hosts = append(hosts, sched.Host{Start: sched.HostOf(r.Uint32()).Start}, sched.HostOf(r.Uint32()))
	}
	return hosts
}

// findHost moves the target to the next host on which new code runs, if there is one.
func (s *scout) findHost() bool {
	for len(s.hosts) > 0 && s.work < scoutBudget {
		host := s.hosts[0]
		if s.runner.Target.Host, s.hosts = host, s.hosts[1:]; !host.Matters() {
			continue
		}
		if host.Processors != 0 { // a constructor that fits its sizes to the machine has the same code to run
			for _, plan := range s.plans {
				s.try(&Plan{Scenario: Scenario{Size: plan.Size}}, &search.Replay{}, firstLimit)
			}
		}
		if s.explore() {
			return true
		}
	}
	return false
}

// explore reports whether the runs have entered a new block.
func (s *scout) explore() bool {
	known, strategy := len(sched.Entered()), walk(rand.New(rand.NewPCG(0, 0)))
	for i := range s.plans {
		strategy.Begin()
		s.try(&s.plans[i], strategy, firstLimit)
	}
	return len(sched.Entered()) > known
}
