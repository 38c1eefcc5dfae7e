package saves

import (
	"context"
	"io/fs"
	"sync/atomic"
	"testing"
	"testing/fstest"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
)

type disk map[string]string

// changing is a folder whose files all keep one time stamp, as on a disk with a coarse clock.
type changing struct {
	files atomic.Pointer[fstest.MapFS]
	stamp time.Time
}

func (c *changing) Open(name string) (fs.File, error) { return c.files.Load().Open(name) }

func (c *changing) become(d disk) {
	files := fstest.MapFS{}
	for name, text := range d {
		files[name] = &fstest.MapFile{Data: []byte(text), ModTime: c.stamp}
	}
	c.files.Store(&files)
}

func TestSaves(t *testing.T) {
	const file = "a/b/x.go"
	once := [][]string{{"a/b"}}
	for name, tc := range map[string]struct {
		states []disk // 100 ms apart
		want   [][]string
	}{
		"a write of the same size and time":  {[]disk{{file: "new"}}, once},
		"a temporary file that is renamed":   {[]disk{{file: "old", file + ".tmp": "new"}, {file: "new"}}, once},
		"the old file is first moved away":   {[]disk{{file + "~": "old"}, {file + "~": "old", file: "new"}, {file: "new"}}, once},
		"the file is first emptied":          {[]disk{{file: ""}, {file: "new"}}, once},
		"the same text twice":                {[]disk{{file: "new"}, {}, {file: "new"}}, once},
		"a formatter that follows":           {[]disk{{file: "new"}, {file: "newer"}}, [][]string{{"a/b"}, {"a/b"}}},
		"a file that stays deleted":          {[]disk{{}}, once},
		"new folders":                        {[]disk{{file: "old", "c/y.go": "y", "d/e/z.go": "z"}}, [][]string{{"c", "d/e"}}},
		"a save that changes nothing":        {[]disk{{}, {file: "old"}}, nil},
		"files that are no part of the work": {[]disk{{file: "old", "a/b/.#x.go": "1", "a/b/.x.go.swp": "2", "a/b/x_test.go": "3", ".git/y.go": "4"}}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				folder := &changing{stamp: time.Now()}
				folder.become(disk{file: "old"})
				w := Watch(folder)
				go func() {
					for _, state := range tc.states {
						time.Sleep(100 * time.Millisecond)
						folder.become(state)
					}
				}()
				ctx, cancel := context.WithTimeout(t.Context(), 5*time.Second)
				defer cancel()
				var told [][]string
				for folders := w.Next(ctx); folders != nil; folders = w.Next(ctx) {
					told = append(told, folders)
				}
				assert.Equal(t, tc.want, told)
			})
		})
	}
}
