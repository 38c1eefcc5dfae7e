package scaling

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/perf/benchfmt"

	"lockstep/grader/report"
)

func around(median float64) Samples {
	var samples Samples
	for i := range 7 {
		samples = append(samples, median*(1+float64(i-3)/100))
	}
	return samples
}

func lock(id string) Result {
	return Result{
		Exercise: id, Family: "mutex", Status: report.Pass, Baseline: "sync.Mutex", Cores: 2,
		Measured: []Measured{
			{"busy", 1, around(10e6), []Samples{around(20e6)}},
			{"busy", 2, around(16e6), []Samples{around(8e6)}},
		},
		Ratios: []report.Ratio{{Against: report.Baseline, Median: 1, Low: 0.9, High: 1.1, Sweeps: 7}},
		Modelled: []report.Modelled{
			{Workload: "busy", Cores: 1, Sockets: 1, Calls: 100, Throughput: 40e6},
			{Workload: "busy", Cores: 4, Sockets: 1, Calls: 100, Throughput: 1e5, Misses: 300, Steps: 9, HottestShare: 1},
			{Workload: "busy", Cores: 64, Sockets: 1, Reason: "no call ended"},
		},
	}
}

func TestSerialFractionInvertsAmdahlsLaw(t *testing.T) {
	for _, serial := range []float64{0, 0.1, 1} {
		assert.InDelta(t, serial, SerialFraction(1/(serial+(1-serial)/16), 16), 1e-12)
	}
}

func TestTablesSayWhatIsMeasuredAndWhatIsModelled(t *testing.T) {
	var out strings.Builder
	require.NoError(t, WriteText(&out, lock("locks/tas")))
	assert.Equal(t, `locks/tas

  busy, measured on this machine (2 cores)
    threads  ops/s  speedup  serial  baseline ops/s  ratio
          1  10.0M    1.00×       -           20.0M   0.50
          2  16.0M    1.60×   25.0%           8.00M   2.00

  busy, modelled (MESI caches, 1 socket)
    cores  ops/s  speedup  serial  misses   rmw  locks  steps  allocs  hottest
        1  40.0M    1.00×       -    0.00  0.00   0.00   0.00    0.00     0.0%
        4   100k  0.0025×   >100%  300.00  0.00   0.00   9.00    0.00   100.0%

  Measured overall: 1.00 times the baseline, sync.Mutex (95% confidence: 0.90 to 1.10; 7 sweeps).
  No modelled figures for busy on 64 cores: no call ended.

`, out.String())
}

func TestBenchstatCanReadTheGoFormat(t *testing.T) {
	var out strings.Builder
	require.NoError(t, WriteGo(&out, lock("locks/tas")))
	require.NoError(t, WriteGo(&out, lock("locks/mcs")))

	values := map[string][]float64{}
	for reader := benchfmt.NewReader(strings.NewReader(out.String()), "bench"); reader.Scan(); {
		switch record := reader.Result().(type) {
		case *benchfmt.SyntaxError:
			t.Error(record)
		case *benchfmt.Result:
			for _, v := range record.Values {
				key := record.GetConfig("pkg") + " " + record.Name.String() + " " + v.Unit
				values[key] = append(values[key], v.Value)
			}
		}
	}
	seconds := values["locks/mcs Measured/workload=busy/of=baseline/threads=1 sec/op"]
	require.Len(t, seconds, 7)
	assert.InEpsilon(t, 50e-9, seconds[3], 1e-6)
	assert.Equal(t, []float64{300}, values["locks/tas Modelled/workload=busy/sockets=1/cores=4 misses/op"])
}

func TestExercisesOfAFamilyShareAPlot(t *testing.T) {
	queue := lock("queues/a<b")
	queue.Family, queue.Baseline = "queue", ""
	var out strings.Builder
	require.NoError(t, WriteSVG(&out, []Result{lock("locks/tas"), queue, lock("locks/mcs")}))

	svg := parse(t, out.String())
	require.Len(t, svg.Plots, 6)
	assert.Contains(t, svg.Plots[0].Label, "Measured throughput: mutex, busy")
	assert.Equal(t, []string{"locks/tas", "locks/mcs", "sync.Mutex (baseline)"}, svg.Plots[0].names())
	assert.Contains(t, svg.Plots[2].Label, "Modelled coherence misses")
	assert.Equal(t, []string{"locks/tas", "locks/mcs"}, svg.Plots[2].names())
	assert.Equal(t, []string{"queues/a<b", "baseline"}, svg.Plots[3].names())
}

func TestThePageEscapesAStudentsWords(t *testing.T) {
	wrong := Result{Exercise: "locks/clh", Finding: &report.Finding{Message: "panicked: <script>"}}
	var out strings.Builder
	require.NoError(t, WriteHTML(&out, []Result{lock("locks/tas"), wrong}))
	assert.Equal(t, 3, strings.Count(out.String(), "<svg "))
	assert.Contains(t, out.String(), "<td>25.0%</td>")
	assert.Contains(t, out.String(), "panicked: &lt;script&gt;")
}

func TestValueAxis(t *testing.T) {
	for name, tc := range map[string]struct {
		values []float64
		want   axis
	}{
		"linear from zero":             {[]float64{3e6, 17e6}, axis{ticks: []float64{0, 5e6, 10e6, 15e6, 20e6}}},
		"logarithmic for a wide range": {[]float64{5, 900}, axis{[]float64{1, 10, 100, 1000}, true}},
		"and then zero has a tick too": {[]float64{0, 5, 900}, axis{[]float64{0, 1, 10, 100, 1000}, true}},
		"tiny counts do not widen it":  {[]float64{0.001, 4}, axis{ticks: []float64{0, 1, 2, 3, 4}}},
	} {
		t.Run(name, func(t *testing.T) {
			var points []point
			for _, v := range tc.values {
				points = append(points, point{value: v, high: v})
			}
			assert.Equal(t, tc.want, valueAxis(points))
		})
	}
}

func TestALogarithmicAxisIsLinearBelowItsFirstPower(t *testing.T) {
	a := axis{[]float64{0, 1, 10, 100, 1000}, true}
	for value, want := range map[float64]float64{0: 0, 0.5: 0.125, 1: 0.25, math.Sqrt(1000): 0.625, 1000: 1} {
		assert.InDelta(t, want, a.fraction(value), 1e-9, "%v", value)
	}
}
