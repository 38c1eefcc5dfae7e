package console

import (
	"fmt"
	"io"
	"runtime"
	"text/tabwriter"
	"time"

	"lockstep/hardware/litmus"
)

const (
	litmusTime = 500 * time.Millisecond // for each experiment
	// visibleSlowdown is more than noise alone makes of two equal timings.
	visibleSlowdown = 1.3
)

// Litmus shows store buffering and false sharing on this machine.
func Litmus(out io.Writer, cores int) {
	if cores < 2 {
		fmt.Fprintln(out, `This process may use only one core, so it cannot show either effect. Threads that take
turns on a core share its store buffer and its cache. Run this where two cores are free.`)
		return
	}
	fmt.Fprintf(out, "Measured on this machine (%s/%s, %d usable cores).\n\n", runtime.GOOS, runtime.GOARCH, cores)
	printBuffering(out, litmus.StoreBuffering(litmus.Plain, litmusTime), litmus.StoreBuffering(litmus.Atomic, litmusTime))
	fmt.Fprintln(out)
	printSharing(out, litmus.FalseSharing([]int{8, 32, 64, 128, 256}, litmusTime))
}

func printBuffering(out io.Writer, plain, atomic litmus.Outcomes) {
	fmt.Fprint(out, `Store buffering: x and y start at 0

  thread 0:  x = 1; a = y
  thread 1:  y = 1; b = x

`)
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "outcome\tplain variables\tsync/atomic\t")
	for _, loaded := range [][2]int{{0, 1}, {1, 0}, {1, 1}, {0, 0}} {
		a, b := loaded[0], loaded[1]
		fmt.Fprintf(table, "a = %d, b = %d\t%d\t%d\t\n", a, b, plain[a][b], atomic[a][b])
	}
	table.Flush()

	if plain.Reordered() == 0 {
		fmt.Fprintf(out, `
No load overtook a store in %d trials, so this machine did not show the effect. The
processor may keep them in order, or other work kept the two threads from running at
the same moment. Go still allows a = b = 0 with plain variables.
`, plain.Trials())
		return
	}
	fmt.Fprintf(out, `
No interleaving of the four steps gives a = b = 0, yet plain variables gave it in
%d of %d trials: a store was still in its core's buffer when the other core
loaded. This is why Peterson's lock needs atomics.
`, plain.Reordered(), plain.Trials())
}

// printSharing takes results from the nearest counters to the farthest.
func printSharing(out io.Writer, results []litmus.Sharing) {
	fmt.Fprint(out, "False sharing: two threads each increment a counter of their own\n\n")
	near, far := results[0], results[len(results)-1]
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "bytes apart\tincrements\tns each\tslowdown\t")
	for _, r := range results {
		fmt.Fprintf(table, "%d\t%d\t%.1f\t%.1f×\t\n", r.Distance, r.Increments, r.Nanoseconds, r.Nanoseconds/far.Nanoseconds)
	}
	table.Flush()

	slowdown := near.Nanoseconds / far.Nanoseconds
	if slowdown < visibleSlowdown {
		fmt.Fprint(out, `
Neighbouring counters were hardly slower, so this machine did not show the effect. The two
threads may share one core's cache, or other work kept them from running at the same moment.
`)
		return
	}
	fmt.Fprintf(out, `
The threads share no variable, yet neighbouring counters are %.1f times slower: each write
takes the whole cache line away from the other core. Padding is the cure.
`, slowdown)
}
