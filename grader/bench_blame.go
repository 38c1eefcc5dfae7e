package grader

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/google/pprof/profile"

	"lockstep/grader/job"
	"lockstep/grader/report"
	"lockstep/internal/english"
)

const (
	profileTime = 400 * time.Millisecond
	hotLines    = 3
	leastShare  = 0.1 // of the samples, below which a line is there by chance
)

// explain says where the time goes. What cannot be found out is left out: the verdict stands.
func (t *speedTrial) explain(ctx context.Context, slow shortfall) *report.Finding {
	f := &report.Finding{Kind: report.KindSpeed, Title: "too slow", Message: slow.message}
	if own, timed := t.solution.alone[slow.workload]; timed {
		f.Message += fmt.Sprintf(" A call allocates %s, and the baseline's %s.", allocations(own), allocations(t.rivals[report.Baseline].alone[slow.workload]))
	}
	hot, traffic := t.hottest(ctx, slow), []report.Spot(nil)
	if len(t.promise.Modelled) > 0 && t.measures[1].Status != report.Skip {
		traffic = t.traffic(ctx, slow)
	}
	if f.Spots = slices.Concat(hot, traffic); slow.cores > 0 {
		f.Spots = slices.Concat(traffic, hot)
	}
	if len(f.Spots) > 0 {
		f.Site = f.Spots[0].Site
	}
	f.Message += fmt.Sprintf(" `lockstep bench %s` shows more figures.", t.exercise.ID)
	return f
}

func allocations(t job.Timed) string {
	count := math.Round(t.Allocations*10) / 10
	switch count {
	case 0:
		return "nothing"
	case 1:
		return fmt.Sprintf("once (%s bytes)", english.Number(math.Round(t.Bytes)))
	}
	return fmt.Sprintf("%s times (%s bytes)", english.Number(count), english.Number(math.Round(t.Bytes)))
}

func (t *speedTrial) hottest(ctx context.Context, slow shortfall) []report.Spot {
	release, err := t.session.occupy(ctx)
	if err != nil {
		return nil
	}
	defer release()
	defer t.solution.close()
	answer, err := t.solution.ask(ctx, job.Timing{Task: job.Profile, Workload: slow.workload, Threads: slow.threads, Duration: profileTime}, 0)
	if err != nil {
		return nil
	}
	samples := cpuSamples(answer.CPU)
	for _, site := range answer.Waits {
		samples[activity{site, "asleep"}]++
	}
	return hotSpots(samples)
}

// activity is what a line of the student's was doing when it was sampled.
type activity struct {
	report.Site
	doing string // "" for running the line itself
}

// cpuSamples charges each sample to the innermost line of the student's on its stack.
func cpuSamples(encoded []byte) map[activity]int64 {
	samples := map[activity]int64{}
	parsed, err := profile.ParseData(encoded)
	if err != nil {
		return samples
	}
	for _, sample := range parsed.Sample {
		if at, ok := activityOf(sample); ok && len(sample.Value) > 0 {
			samples[at] += sample.Value[0]
		}
	}
	return samples
}

func activityOf(sample *profile.Sample) (at activity, ok bool) {
	for _, location := range sample.Location {
		for _, line := range location.Line {
			name := line.Function.Name
			if _, file, own := strings.Cut(line.Function.Filename, job.SubmissionPrefix); own {
				at.Site = report.Site{File: file, Line: int(line.Line)}
				return at, true
			}
			switch {
			case strings.HasPrefix(name, "runtime.mallocgc"):
				at.doing = "allocating"
			case strings.HasPrefix(name, "fmt.") || strings.HasPrefix(name, "time.") || strings.HasPrefix(name, "log."):
				at.doing = "in " + name
			}
		}
	}
	return at, false
}

func hotSpots(samples map[activity]int64) (spots []report.Spot) {
	var total int64
	for _, n := range samples {
		total += n
	}
	hottest := slices.SortedFunc(maps.Keys(samples), func(a, b activity) int {
		return cmp.Or(cmp.Compare(samples[b], samples[a]), cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.doing, b.doing))
	})
	for i, at := range hottest[:min(hotLines, len(hottest))] {
		if share := float64(samples[at]) / float64(total); i == 0 || share >= leastShare {
			cost := fmt.Sprintf("about %.0f%% of your code's time", 100*share)
			if at.doing != "" {
				cost += ", " + at.doing
			}
			spots = append(spots, report.Spot{Site: at.Site, Cost: cost})
		}
	}
	return spots
}

func (t *speedTrial) traffic(ctx context.Context, slow shortfall) []report.Spot {
	cores := cmp.Or(slow.cores, slices.Min(slices.Collect(maps.Keys(t.promise.Modelled))))
	rows, _ := t.model(ctx, Settings{Seed: 1}, job.ModelRequest{Cores: []int{cores}, Traffic: true})
	for _, row := range rows {
		if row.Workload == slow.workload {
			return row.Traffic
		}
	}
	return nil
}
