package stress

import (
	"encoding/binary"
	"sync"

	"lockstep/checker"
	"lockstep/checker/history"
)

// Path is a set of blocks, with the number of calls during which just those ran.
type Path struct {
	Blocks []uint16
	Calls  int
}

// stamps says when each block last ran. The race detector does not see it, so it orders nothing. Its
// races can only blur which of two calls side by side has run a block.
var stamps struct {
	now     uint32 // 0 except during a census
	highest uint16
	of      [1 << 16]uint32
}

// entered is hidden in the same way. Its races can only miscount a little.
var entered struct {
	count int
	has   [1 << 16]bool
}

//go:norace
func blocksEntered() int { return entered.count }

// Enter reports that a block of an implementation is about to run.
//
//go:norace
func Enter(block uint16) {
	if !entered.has[block] {
		entered.has[block] = true
		entered.count++
	}
	if now := stamps.now; now != 0 {
		stamps.of[block], stamps.highest = now, max(stamps.highest, block)
	}
}

//go:norace
func nextStamp() uint32 {
	stamps.now++
	return stamps.now
}

//go:norace
func enteredSince(stamp uint32) (blocks []uint16) {
	for b := range int(stamps.highest) + 1 {
		if stamps.of[b] >= stamp {
			blocks = append(blocks, uint16(b))
		}
	}
	return blocks
}

// Census makes a few runs, to see which paths real calls take through code that calls [Enter]. It judges nothing.
func Census(target *checker.Target, seed uint64) []Path {
	const effort, mostCalls = 0.04, 4000
	var mu sync.Mutex
	var paths []Path
	places, calls := map[string]int{}, 0
	count := func(blocks []uint16) {
		key, _ := binary.Append(nil, binary.LittleEndian, blocks) // it takes any slice of numbers
		mu.Lock()
		defer mu.Unlock()
		if calls++; calls > mostCalls {
			return
		}
		if _, known := places[string(key)]; !known {
			places[string(key)], paths = len(paths), append(paths, Path{Blocks: blocks})
		}
		paths[places[string(key)]].Calls++
	}
	watched := target.With(func(size int) checker.Instance {
		object := target.New(size)
		return func(op history.Op) history.Result {
			began := nextStamp()
			result := object(op)
			count(enteredSince(began))
			return result
		}
	})
	_, _ = Check(watched, checker.Options{Seed: seed, Effort: effort}) // the verdict is the full check's to give
	mu.Lock()
	defer mu.Unlock()
	calls = mostCalls // a call that ends late is not counted
	return paths
}
