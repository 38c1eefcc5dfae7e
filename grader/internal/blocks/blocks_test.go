package blocks

import (
	"slices"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/checker/sched"
	"lockstep/grader/internal/source"
	"lockstep/grader/report"
)

const solution = `package b
import "coursework/util"
func F(n int, real bool) int {
	util.Used()
	if n > 3 && real {
		n++
		for range n {
			n--
		}
	}
	if !real {
		n = 0
	}
	return n
}
func unused() {
	println()
}
`

const helper = `package util
func Used() {}
func ForOthers() { println() }
`

func TestNumbersAreTheSchedulers(t *testing.T) {
	assert.Equal(t, []int{sched.MaxGuards, int(sched.Less), int(sched.Equal), int(sched.Greater)}, []int{maxGuards, less, equal, greater})
}

func TestLines(t *testing.T) {
	files := fstest.MapFS{"a/b/b.go": {Data: []byte(solution)}, "util/u.go": {Data: []byte(helper)}}
	p, err := source.Load(source.Submission{Files: files}, "a/b")
	require.NoError(t, err)
	m := Find(p)
	assert.Len(t, m.Guards, 1)

	at := func(line int, skip bool) uint16 {
		return uint16(slices.IndexFunc(m.blocks, func(b block) bool { return b.lines.First == line && b.skip == skip }))
	}
	reached := Set{at(4, false): true, at(5, true): true, at(11, false): true, at(12, false): true, at(14, false): true}
	assert.Equal(t, "a/b/b.go:6-8, 17", report.ListLines(m.Unreached(reached)))

	paths := func(strays int) []report.Path {
		return []report.Path{
			{Blocks: []uint16{at(4, false)}, Calls: 100 - 2*strays},
			{Blocks: []uint16{at(4, false), at(6, false), at(8, false)}, Calls: strays},
			{Blocks: []uint16{at(11, true)}, Calls: strays},
		}
	}
	assert.Nil(t, m.Flag(reached, nil))
	assert.Nil(t, m.Flag(reached, paths(25)))
	assert.Equal(t, "60% of the real calls ran code that no schedule reached: a/b/b.go:6-8, 11", m.Flag(reached, paths(30)).String())
}
