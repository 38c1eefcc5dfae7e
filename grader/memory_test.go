//go:build slow

package grader

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/grader/internal/source"
	"lockstep/grader/render"
	"lockstep/grader/report"
)

func TestARunawayGetsItsFindingWithinGradescopesMemory(t *testing.T) {
	for name, tc := range map[string]struct{ code, want string }{
		"it hoards": {
			"var hoard [][]byte\nfunc (c *C) Next(int) int { for { b := make([]byte, 8<<20); clear(b); hoard = append(hoard, append(b, 1)) } }",
			"memory limit of 512 MB",
		},
		"it fills the compiler":     {rightNext + "var Big = [1 << 29]byte{1<<29 - 1: 1}", "^Compiling .* 512 MB"},
		"it fills the type checker": {rightNext + "const s0 = \"x\"\nconst _ = s30 < s29\n" + doubling("const s%[1]d = s%[2]d + s%[2]d", 30), "^Checking .* 128 MB"},
	} {
		t.Run(name, func(t *testing.T) {
			opts := quickly(submit(t, map[string]string{counterFile: counterHead + tc.code}))
			opts.Memory = render.GradescopeMemory
			assert.Regexp(t, tc.want, firstFailure(t, gradeOne(t, opts)).Finding.Message)
		})
	}
}

func TestRightWorkPassesWithinGradescopesMemory(t *testing.T) {
	// Its retry is a recursion, which the check of progress drives deep.
	opts := Options{Dir: "../reference/second/variants", Exercises: named("warmup/counter"), Seed: 1, Memory: render.GradescopeMemory}
	assert.Equal(t, report.Pass, gradeOne(t, opts).Status)
}

func TestAForgottenSubmissionIsNotInGosCache(t *testing.T) {
	session := newBenchRig(t).session
	entries := func() map[string]bool {
		names, err := filepath.Glob(filepath.Join(session.tools.Cache(), "*", "*-d"))
		require.NoError(t, err)
		set := map[string]bool{}
		for _, name := range names {
			set[name] = true
		}
		return set
	}
	// Other tests add to the cache meanwhile, so the submission is known by a mark.
	leavesATrace := func() bool {
		before, mark := entries(), rand.Text()
		dir := submit(t, map[string]string{counterFile: fmt.Sprintf("%s%s\nvar Mark = %q", counterHead, rightNext, mark)})
		result := session.Load(t.Context(), source.Folder(dir), anyCounter).Grade(t.Context(), Settings{Seed: 1, Effort: 0.01})
		require.Equal(t, report.Pass, result.Status, result.Reason)
		for name := range entries() {
			if before[name] {
				continue
			}
			if text, _ := os.ReadFile(name); bytes.Contains(text, []byte(mark)) {
				return true
			}
		}
		return false
	}
	assert.True(t, leavesATrace())
	session.ForgetSubmissions()
	assert.False(t, leavesATrace())
}
