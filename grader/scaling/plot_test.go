package scaling

import (
	"encoding/xml"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/report"
)

type parsedSheet struct {
	ViewBox string       `xml:"viewBox,attr"`
	Plots   []parsedPlot `xml:"g"`
}

type parsedPlot struct {
	Label  string   `xml:"aria-label,attr"`
	Texts  []string `xml:"text"`
	Groups []struct {
		Class  string `xml:"class,attr"`
		Name   string `xml:"text"`
		Marker struct {
			Number string `xml:"text"`
			Path   struct {
				Shape string `xml:"d,attr"`
			} `xml:"path"`
		} `xml:"g"`
	} `xml:"g"`
}

// names are those in the legend.
func (p parsedPlot) names() (names []string) {
	for _, g := range p.Groups {
		if g.Class == "key" {
			names = append(names, g.Name)
		}
	}
	return names
}

func parse(t *testing.T, svg string) (s parsedSheet) {
	t.Helper()
	require.NoError(t, xml.Unmarshal([]byte(svg), &s))
	return s
}

func choose(t *testing.T, name string, results ...Result) Plot {
	t.Helper()
	choice, err := ParseChoice(name)
	require.NoError(t, err)
	fitting, err := choice.Among(results)
	require.NoError(t, err)
	return fitting[0]
}

func svgOf(t *testing.T, p Plot) string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, p.WriteSVG(&out))
	return out.String()
}

// twins are n locks with the same figures, which are the same at every number of cores.
func twins(n int) (results []Result) {
	for i := range n {
		r := lock(fmt.Sprint("locks/twin", i))
		r.Modelled = nil
		for _, cores := range []int{1, 2, 4} {
			r.Modelled = append(r.Modelled, report.Modelled{Workload: "busy", Cores: cores, Sockets: 1, Throughput: 1e6, Misses: 3})
		}
		results = append(results, r)
	}
	return results
}

func TestEachCurveHasItsOwnMarker(t *testing.T) {
	markers := map[string]bool{}
	for _, g := range parse(t, svgOf(t, choose(t, "measured", twins(30)...))).Plots[0].Groups {
		if g.Class == "key" {
			markers[g.Marker.Path.Shape+g.Marker.Number] = true
		}
	}
	assert.Len(t, markers, 31, "with the baseline")
}

func TestEqualMarkersStandSideBySideInTheirColumn(t *testing.T) {
	for _, n := range []int{2, 11, 30} {
		p := choose(t, "misses", twins(n)...)
		d := draw(p, slidePalette)
		require.Len(t, d.Marks, 3*n)
		for i, m := range d.Marks {
			assert.Equal(t, d.Marks[0].Y, m.Y, "no value moves")
			assert.InDelta(t, float64(d.x(p, i%3)), float64(m.X), float64(d.columnWidth(p)/2))
			for _, other := range d.Marks[:i] {
				assert.Greater(t, math.Abs(float64(m.X-other.X))+1e-6, float64(markerSize*m.Scale))
			}
		}
	}
}

func TestOnlyLinesThatRunTogetherAreStriped(t *testing.T) {
	for name, tc := range map[string]struct {
		from, to spot
		striped  bool
	}{
		"the same line":     {spot{0, 0}, spot{100, 0}, true},
		"nearly the same":   {spot{20, 3}, spot{120, -2}, true},
		"a part of it":      {spot{0, 0}, spot{30, 0}, true},
		"clear of it":       {spot{0, 8}, spot{100, 8}, false},
		"across it":         {spot{0, -30}, spot{100, 30}, false},
		"the next one on":   {spot{100, 0}, spot{200, 0}, false},
		"from the same end": {spot{0, 0}, spot{100, 40}, false},
	} {
		t.Run(name, func(t *testing.T) {
			assert.Equal(t, tc.striped, interleave([]*segment{{To: spot{100, 0}}, {From: tc.from, To: tc.to}}))
		})
	}
}

func TestAPlotSaysWhatIsMissing(t *testing.T) {
	none := func(status report.Status) func(*Result) {
		return func(r *Result) { r.Status, r.Measured, r.Modelled = status, nil, nil }
	}
	for name, tc := range map[string]struct {
		plot   string
		change func(*Result)
		want   string
	}{
		"no solution":        {"misses", none(report.Missing), "No figures for locks/twin1 and locks/twin2: there is no solution yet."},
		"an error":           {"modelled", none(report.Error), "an error cut the run short"},
		"wrong code":         {"measured", func(r *Result) { none(report.Fail)(r); r.Finding = new(report.Finding) }, "does not build, or is wrong"},
		"no timing":          {"measured", func(r *Result) { r.Measured, r.Unmeasured = nil, "it hung" }, "locks/twin2: it hung."},
		"no reference":       {"measured", func(r *Result) { r.LacksReference = true }, "locks/twin2 reference: it is missing"},
		"a limit on threads": {"misses", func(r *Result) { r.Modelled = r.Modelled[:2] }, "above 2 threads: the exercise takes no more."},
		"one core":           {"measured", func(r *Result) { r.Cores = 1 }, "only one core could be used"},
		"a busy machine":     {"measured", func(r *Result) { r.Busy = true }, "do not rely on these figures"},
		"another workload":   {"busy/misses", func(r *Result) { r.Modelled = []report.Modelled{{Workload: "idle", Cores: 1}} }, "does not have this workload"},
		"runs that stopped": {
			"modelled", func(r *Result) { r.Modelled[1].Reason, r.Modelled[2].Reason = "stuck", "stuck" }, "on 2 and 4 cores: the modelled run did not finish.",
		},
	} {
		t.Run(name, func(t *testing.T) {
			results := twins(3)
			shown := func() string {
				return strings.Join(parse(t, svgOf(t, choose(t, tc.plot, results...))).Plots[0].Texts, " ")
			}
			assert.NotContains(t, shown(), "figures")
			tc.change(&results[1])
			tc.change(&results[2])
			assert.Contains(t, shown(), tc.want)
		})
	}
}

func TestAPlotWithoutACurveIsStillDrawn(t *testing.T) {
	r := lock("locks/tas")
	r.Measured, r.Unmeasured = nil, "it hung"
	assert.Subset(t, parse(t, svgOf(t, choose(t, "measured", r))).Plots[0].Texts, []string{"No figures", "No figures for locks/tas: it hung."})
}

func TestNoLineBridgesAMissingFigure(t *testing.T) {
	r := twins(1)[0]
	assert.Len(t, draw(choose(t, "misses", r), slidePalette).Segments, 2)
	r.Modelled[1].Reason = "stuck"
	assert.Empty(t, draw(choose(t, "misses", r), slidePalette).Segments)
}

func TestAChoiceGivesOnePlot(t *testing.T) {
	queue := lock("queues/lockfree")
	queue.Family = "queue"
	results := append([]Result{queue}, twins(2)...)
	for typed, want := range map[string]string{
		"misses":              "mutex/busy/misses", // it has more curves
		"busy/modelled":       "mutex/busy/modelled",
		"queue/measured":      "queue/busy/measured",
		"queue/busy/modelled": "queue/busy/modelled",
	} {
		p := choose(t, typed, results...)
		assert.Equal(t, want, p.Name())
		svg := parse(t, svgOf(t, p))
		assert.Len(t, svg.Plots, 1)
		assert.Equal(t, "0 0 1280 720", svg.ViewBox)
	}
	for _, typed := range []string{"speed", "misses/queue", "/misses"} {
		_, err := ParseChoice(typed)
		assert.Error(t, err, typed)
	}
	choice, err := ParseChoice("stack/misses")
	require.NoError(t, err)
	_, err = choice.Among(results)
	assert.ErrorContains(t, err, "choose from queue/busy/misses, mutex/busy/misses")
}
