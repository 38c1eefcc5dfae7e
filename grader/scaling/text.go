package scaling

import (
	"bufio"
	"fmt"
	"io"
	"runtime"
	"strings"
	"text/tabwriter"
)

// WriteText prints one exercise's tables.
func WriteText(w io.Writer, r Result) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%s\n\n", r.Exercise)
	for _, t := range r.tables() {
		fmt.Fprintf(out, "  %s\n", t.Caption)
		columns := tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.AlignRight)
		for _, row := range append([][]string{t.Header}, t.Rows...) {
			fmt.Fprintf(columns, "\t%s\t\n", strings.Join(row, "\t"))
		}
		columns.Flush()
		fmt.Fprintln(out)
	}
	for _, remark := range r.remarks() {
		fmt.Fprintf(out, "  %s\n", strings.ReplaceAll(remark, "\n", "\n  "))
	}
	fmt.Fprintln(out)
	return out.Flush()
}

// WriteGo prints one exercise in Go's benchmark format, for benchstat. A measured line is one
// slice. Modelled figures have units of their own, so that the two never share a table.
func WriteGo(w io.Writer, r Result) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "goos: %s\ngoarch: %s\npkg: %s\n", runtime.GOOS, runtime.GOARCH, r.Exercise)
	for _, m := range r.Measured {
		slices := func(of string, samples Samples) {
			for _, throughput := range samples {
				fmt.Fprintf(out, "BenchmarkMeasured/workload=%s/of=%s/threads=%d 1 %.5g ns/op\n", m.Workload, of, m.Threads, 1e9/throughput)
			}
		}
		slices("solution", m.Solution)
		for i, yardstick := range m.Yardsticks {
			slices(string(r.Ratios[i].Against), yardstick)
		}
	}
	for _, unit := range modelledUnits {
		fmt.Fprintf(out, "Unit %s assume=exact\n", unit)
	}
	for _, workload := range r.workloads() {
		for _, m := range r.modelled(workload) {
			fmt.Fprintf(out, "BenchmarkModelled/workload=%s/sockets=%d/cores=%d %d", workload, m.Sockets, m.Cores, m.Calls)
			values := [len(modelledUnits)]float64{
				1e9 / m.Throughput, m.Misses, m.RemoteMisses, m.ReadModifyWrites, m.Locks, m.Steps, m.Allocations, m.HottestShare,
			}
			for i, value := range values {
				fmt.Fprintf(out, " %.5g %s", value, modelledUnits[i])
			}
			fmt.Fprintln(out)
		}
	}
	// Readers of the format skip lines that they do not know.
	for _, remark := range r.remarks() {
		fmt.Fprintf(out, "# %s\n", strings.ReplaceAll(remark, "\n", "\n# "))
	}
	return out.Flush()
}

var modelledUnits = [...]string{
	"modelled-ns/op", "misses/op", "remote-misses/op", "rmw/op", "locks/op", "steps/op", "allocs/op", "hottest-share",
}
