package kit

import (
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/checker/sim/internal/simtest"
)

// readsDuring lists what two reads in a row can return, while value replaces T's zero.
func readsDuring[R, T comparable, P interface {
	*R
	baseRegister[T]
}](t *testing.T, value T) [][2]T {
	seen := map[[2]T]bool{}
	simtest.Explore(sched.Options{}, func(r *sched.Run) {
		register := P(new(R))
		simtest.Together(r, func() { register.Write(value) }, func() { seen[[2]T{register.Read(), register.Read()}] = true })
	}, func(_ *sched.Run, outcome sched.Outcome) { require.Equal(t, sched.Finished, outcome) })
	return slices.Collect(maps.Keys(seen))
}

func TestAtomicReadsNeverGoBack(t *testing.T) {
	want := [][2]int{{0, 0}, {0, 5}, {5, 5}}
	assert.ElementsMatch(t, want, readsDuring[AtomicSRSW[int]](t, 5))
	assert.ElementsMatch(t, want, readsDuring[AtomicMRSW[int]](t, 5))
}

func TestRegularReadsMayGoFromNewToOld(t *testing.T) {
	assert.ElementsMatch(t, [][2]int{{0, 0}, {0, 5}, {5, 0}, {5, 5}}, readsDuring[RegularSRSW[int]](t, 5))
	assert.Len(t, readsDuring[RegularBoolMRSW](t, true), 4)
	assert.Len(t, readsDuring[RegularBoolMRSW](t, false), 1)
}

func TestSafeReadsMayReturnAnything(t *testing.T) {
	assert.Contains(t, readsDuring[SafeBoolMRSW](t, false), [2]bool{true, false}, "even if nothing changes")
	assert.Greater(t, len(readsDuring[SafeSRSW[point]](t, point{})), 10)
}

func TestRegistersKeepTheirLimits(t *testing.T) {
	write := func(r baseRegister[int]) { r.Write(1) }
	read := func(r baseRegister[int]) { r.Read() }
	for name, tc := range map[string]struct {
		new       func() baseRegister[int]
		use       func(baseRegister[int])
		complaint string
	}{
		"many may read an MRSW register":   {func() baseRegister[int] { return new(AtomicMRSW[int]) }, read, ""},
		"one may write an MRSW register":   {func() baseRegister[int] { return new(AtomicMRSW[int]) }, write, "one writer"},
		"one may read an SRSW register":    {func() baseRegister[int] { return new(AtomicSRSW[int]) }, read, "one reader"},
		"one may write a regular register": {func() baseRegister[int] { return new(RegularSRSW[int]) }, write, "one writer"},
		"one may read a safe register":     {func() baseRegister[int] { return new(SafeSRSW[int]) }, read, "one reader"},
	} {
		t.Run(name, func(t *testing.T) {
			simtest.Explore(sched.Options{}, func(r *sched.Run) {
				register := tc.new()
				simtest.Together(r, func() { tc.use(register) }, func() { tc.use(register) })
			}, func(r *sched.Run, outcome sched.Outcome) {
				if tc.complaint == "" {
					require.Equal(t, sched.Finished, outcome)
					return
				}
				require.Equal(t, failure.Rule, r.Fault().Kind)
				require.Contains(t, r.Fault().Message, tc.complaint)
			})
		})
	}
}

func TestAConstructorBindsNobody(t *testing.T) {
	simtest.Explore(sched.Options{}, func(r *sched.Run) {
		register := new(SafeSRSW[int])
		register.Write(register.Read() + 1)
		simtest.Together(r, func() { register.Write(2) }, func() { register.Read() })
	}, func(r *sched.Run, outcome sched.Outcome) { require.Equal(t, sched.Finished, outcome, r.Fault()) })
}
