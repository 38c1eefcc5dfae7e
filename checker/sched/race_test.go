package sched_test

import (
	"math/rand/v2"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/sched"
)

// action is a plain access to some bytes, or an atomic one to a flag.
type action struct {
	thread        int
	atomic, write bool
	from, to      int // bytes; for an atomic, from is the flag
}

// firstRace is the definition: two conflicting plain accesses with no path between them along
// program order and from a store to the loads that see it. It gives the later one's index.
func firstRace(actions []action) int {
	before := make([]uint64, len(actions))
	latestOf, latestStore := map[int]int{}, map[int]int{}
	for i, a := range actions {
		if p, ok := latestOf[a.thread]; ok {
			before[i] |= before[p] | 1<<p
		}
		if s, ok := latestStore[a.from]; ok && a.atomic && !a.write {
			before[i] |= before[s] | 1<<s
		}
		if latestOf[a.thread] = i; a.atomic && a.write {
			latestStore[a.from] = i
		}
		for p, b := range actions[:i] {
			if !a.atomic && !b.atomic && (a.write || b.write) && a.from < b.to && b.from < a.to && before[i]>>p&1 == 0 {
				return i
			}
		}
	}
	return -1
}

func TestRacesAreExactlyThoseOfTheDefinition(t *testing.T) {
	run, random := newRun(t), rand.New(rand.NewPCG(1, 2))
	racy := 0
	const programs = 4000
	for range programs {
		flags, data := new([2]int), new([3]uint64)
		var done []action
		body := func(thread int) func() {
			return func() {
				for range 6 {
					a := action{thread: thread, atomic: random.IntN(3) > 0, write: random.IntN(2) == 0}
					switch {
					case !a.atomic:
						sched.Step(sched.Idle, nil, 0)
						a.from = random.IntN(20)
						a.to = a.from + 1 + random.IntN(4)
						done = append(done, a)
						sched.Access(unsafe.Add(unsafe.Pointer(data), a.from), uintptr(a.to-a.from), a.write)
						continue
					case a.write:
						a.from = random.IntN(2)
						store(&flags[a.from], 1)
					default:
						a.from = random.IntN(2)
						load(&flags[a.from])
					}
					done = append(done, a)
				}
			}
		}
		bodies := []func(){body(0), body(1), body(2), body(3), body(4)}
		outcome := sideBySide(run, randomly(random), bodies[:2+random.IntN(4)]...)
		if want := firstRace(done); want < 0 {
			require.Equal(t, sched.Finished, outcome, done)
		} else {
			racy++
			require.Equal(t, sched.Faulted, outcome, done)
			require.Len(t, done, want+1, "the run ends at the first race")
		}
	}
	assert.InDelta(t, programs/2, racy, programs*0.4, "both answers are well represented")
}

func TestAPlainReadRacesWithAnAtomicWrite(t *testing.T) {
	run, x := newRun(t), 0
	require.Equal(t, sched.Faulted, sideBySide(run, lowest, func() { store(&x, 1) }, func() { sched.Read(&x) }))
	race := run.Fault().Race
	assert.Equal(t, sched.RaceAccess{}, race.First)
	assert.Equal(t, sched.RaceAccess{Write: true, Atomic: true}, race.Second)
}

func TestSpawningAndJoiningOrderMemory(t *testing.T) {
	run, x := newRun(t), 0
	outcome := run.Execute(sched.Options{Picker: pickFunc(lowest), Races: true}, func() {
		*sched.Write(&x) = 1
		run.Spawn(func() { *sched.Write(&x) = 2 })
		run.Join()
		*sched.Write(&x) = 3
	})
	assert.Equal(t, sched.Finished, outcome)
}

func TestTheScreenLetsNoRaceThrough(t *testing.T) {
	run, random := newRun(t), rand.New(rand.NewPCG(3, 4))
	racy, cleared := 0, 0
	for range 2000 {
		seed := random.Uint64()
		play := func(options sched.Options) sched.Outcome {
			words, chance := new([8]int), rand.New(rand.NewPCG(seed, 0))
			options.Picker = randomly(chance)
			return run.Execute(options, func() {
				for range 2 {
					run.Spawn(func() {
						for range 2 {
							switch i := chance.IntN(len(words) - 1); chance.IntN(8) {
							case 0:
								sched.Write(&words[i])
							case 1, 2:
								sched.Access(unsafe.Add(unsafe.Pointer(&words[i]), 4), 8, false) // across two cells
							case 3, 4, 5:
								store(&words[i], 1)
							default:
								load(&words[i])
							}
						}
					})
				}
				run.Join()
			})
		}
		raced := play(sched.Options{Races: true}) == sched.Faulted
		require.Equal(t, sched.Finished, play(sched.Options{Screen: true}))
		if raced {
			racy++
			require.True(t, run.MayHaveRaced(), seed)
		} else if !run.MayHaveRaced() {
			cleared++
		}
	}
	assert.Greater(t, min(racy, cleared), 200, "both answers are well represented")
}
