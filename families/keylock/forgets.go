package keylock

import (
	"context"
	"fmt"
	"reflect"
	"unsafe"

	"lockstep/checker"
	"lockstep/checker/failure"
	"lockstep/checker/sched"
	"lockstep/checker/search"
	simcontext "lockstep/checker/sim/context"
)

const forgettingRounds = 2_500

// forgets bounds the entries that a table gains while keys come and go. The run is always the same, so
// its token holds only the promise.
func forgets(newTable func() Table) checker.Promise {
	return checker.Promise{Name: "forgets keys", Bound: 1_000, Unit: "entries", Judge: func(t checker.Trial) (checker.Result, error) {
		if t.Options.Replay != "" && checker.NewDecoder(t.Options.Replay).Int() != -1-t.Index {
			return checker.Result{}, checker.ErrOtherPromise
		}
		result := checker.Result{Bound: t.Promise.Bound}
		for _, quits := range []bool{false, true} {
			gained, stopped := turnOver(newTable, quits, t.Target.Host)
			result.Runs, result.Measured, result.Failure = result.Runs+1, max(result.Measured, float64(gained)), stopped
			if stopped == nil && result.Measured > result.Bound {
				result.Failure = remembers(gained, quits)
			}
			if result.Failure != nil {
				var token checker.Encoder
				token.Ints(-1 - t.Index)
				result.Failure.Replay = failure.Token(token)
				break
			}
		}
		return result, nil
	}}
}

func remembers(gained int, quits bool) *failure.Failure {
	round, advice := "a new key was locked and unlocked", "Drop a key's entry once nobody holds it or waits for it."
	if quits {
		round, advice = "a call waited for a new key and gave up", "A call that gives up must take back all that it has added."
	}
	return &failure.Failure{Kind: failure.Cost, Title: "keeps keys that nobody uses", Message: fmt.Sprintf(
		"%d times, %s. Now nothing is locked, yet the table has %d more entries than after the first time. %s", forgettingRounds, round, gained, advice)}
}

// turnOver uses each key once. The director switches threads only when it must, so a context is
// cancelled when its call is waiting.
func turnOver(newTable func() Table, quits bool, host sched.Host) (gained int, stopped *failure.Failure) {
	var run sched.Run
	defer run.Close()
	director := &search.Director{Strategy: &search.Replay{}, Hold: 10_000, Limit: checker.StuckLimit}
	s := &scales{opaque: map[unsafe.Pointer]bool{}}
	outcome := run.Execute(sched.Options{Picker: director, Observer: s, Host: host}, func() {
		table := newTable()
		for round := range forgettingRounds {
			s.used = map[unsafe.Pointer]bool{}
			useOnce(table, 3*round, quits)
			switch round {
			case 0:
				gained = -s.weigh(table)
			case forgettingRounds - 1:
				gained += s.weigh(table)
			}
		}
	})
	switch outcome {
	case sched.Finished:
		return max(gained, 0), nil
	case sched.Faulted:
		fault := run.Fault()
		return 0, &failure.Failure{Kind: fault.Kind, Site: fault.Site, Message: "While keys came and went, a call failed: " + fault.Message}
	default:
		return 0, &failure.Failure{Kind: failure.Deadlock, Message: "While keys came and went, a call that had to return never did."}
	}
}

func useOnce(table Table, key int, quits bool) {
	_ = table.Lock(context.Background(), []int{key}) // the other checks judge results
	if quits {
		ctx, cancel := simcontext.Named("ctx")
		sched.Go(sched.Timer, cancel)
		_ = table.Lock(ctx, []int{key - 1, key, key + 1})
	}
	table.Unlock([]int{key})
	sched.Milestone()
}

// scales count the entries of maps, the elements of slices and the objects that a table leads to. They
// also count the maps that the latest round has used, since a goroutine or a channel may hold those.
type scales struct {
	sched.Unconcerned
	opaque map[unsafe.Pointer]bool // maps and channels, of which only maps have plain accesses
	used   map[unsafe.Pointer]bool
	seen   map[unsafe.Pointer]bool
}

func (s *scales) Allocated(_ *sched.Thread, a sched.Allocation) {
	if a.Type == nil {
		s.opaque[a.Addr] = true
	}
}

func (s *scales) Accessed(_ *sched.Thread, addr unsafe.Pointer, size uintptr, _ bool) {
	if size == 1 && s.used != nil && s.opaque[addr] {
		s.used[addr] = true
	}
}

func (s *scales) weigh(table Table) int {
	s.seen = map[unsafe.Pointer]bool{}
	entries := s.count(reflect.ValueOf(table))
	for addr := range s.used {
		if !s.seen[addr] {
			entries += len(*(*map[int]int)(unsafe.Pointer(&addr))) // a map's length does not depend on its type
		}
	}
	return entries
}

func (s *scales) count(v reflect.Value) (entries int) {
	if kind := v.Kind(); kind == reflect.Pointer || kind == reflect.Map {
		if v.IsNil() || s.seen[v.UnsafePointer()] {
			return 0
		}
		s.seen[v.UnsafePointer()] = true
	}
	switch v.Kind() {
	case reflect.Pointer:
		return 1 + s.count(v.Elem())
	case reflect.Interface:
		return s.count(v.Elem())
	case reflect.Map:
		for key, value := range v.Seq2() {
			entries += max(1, s.count(key)+s.count(value))
		}
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			entries += max(1, s.count(v.Index(i)))
		}
	case reflect.Struct:
		for _, field := range v.Fields() {
			entries += s.count(field)
		}
	default:
	}
	return entries
}
