package grader

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/assignments"
)

var named = assignments.BuiltIn().Named

func TestSelect(t *testing.T) {
	root := submit(t, map[string]string{
		"queues/lockfree/q.go": "", "queues/lockfree/testdata/x": "", "warmup/counter/c.go": "", "lists/lazy/notes.txt": "", "notes/x": "",
	})
	const both, queue = "warmup/counter queues/lockfree", "queues/lockfree"
	for name, tc := range map[string]struct{ cwd, dir, patterns, want, fails string }{
		"what the folder holds":      {want: both},
		"Go's way to say so":         {patterns: "./...", want: both},
		"inside an assignment":       {cwd: "queues", want: queue},
		"deep inside an exercise":    {cwd: "queues/lockfree/testdata", want: queue},
		"inside an empty exercise":   {cwd: "lists/lazy", want: "lists/lazy"},
		"a name from elsewhere":      {cwd: "queues/lockfree", patterns: "warmup", want: "warmup/counter"},
		"a path from here":           {cwd: "queues", patterns: "lockfree/ ../warmup", want: both},
		"as shells complete it":      {patterns: `./queues/lockfree/ .\warmup\counter\ queues/lockfree`, want: both},
		"named but absent":           {patterns: "mutex/peterson", want: "mutex/peterson"},
		"a relative --dir":           {cwd: "notes", dir: "..", want: both},
		"--dir names one exercise":   {dir: "queues/lockfree", want: queue},
		"no such folder":             {dir: "nowhere", fails: "nowhere: no such folder"},
		"a file":                     {dir: "notes/x", fails: "notes/x is a file"},
		"a folder without exercises": {dir: "notes", fails: "notes holds no exercises"},
		"a slip":                     {patterns: "queues/lokfree", fails: "did you mean queues/lockfree?"},
		"a slip in an assignment":    {patterns: "Queue", fails: "did you mean queues or consensus/queue?"},
		"half a name":                {patterns: "peterson", fails: "did you mean mutex/peterson or memory/peterson?"},
		"a source file":              {patterns: "queues/lockfree/q.go", fails: "did you mean queues/lockfree?"},
		"nothing like a name":        {patterns: "zzzzzz", fails: "`lockstep list` shows them all"},
	} {
		t.Run(name, func(t *testing.T) {
			found, exercises, err := Select(assignments.BuiltIn(), tc.dir, filepath.Join(root, tc.cwd), strings.Fields(tc.patterns))
			if tc.fails != "" {
				assert.ErrorContains(t, err, tc.fails)
				return
			}
			require.NoError(t, err)
			var ids []string
			for _, e := range exercises {
				ids = append(ids, e.ID)
			}
			assert.Equal(t, root, found)
			assert.Equal(t, tc.want, strings.Join(ids, " "))
		})
	}
}
