// Package saves tells when Go files in a folder have been saved with new text. It polls, which works
// on every system and through every mount, and goes by what the files hold, so it does not matter
// by which renames and temporary files an editor gets there.
package saves

import (
	"context"
	"crypto/sha256"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"time"

	"lockstep/grader/internal/source"
)

const (
	// Files are looked at this often, or in a large folder, for a twentieth of the time.
	shortestPause, restPerLook = 25 * time.Millisecond, 20
	// A change counts once the files have stood still for a moment. A file that is gone or empty is
	// probably about to be written, and gets longer.
	settling, settlingIfGone = 10 * time.Millisecond, 300 * time.Millisecond
	// Within this time of a write, another may leave the same time stamp.
	coarsestStamp = 2 * time.Second
)

// Watcher watches one folder, and all that lie in it.
type Watcher struct {
	folder fs.FS
	files  map[string]file // as last seen
	told   texts
}

// texts holds a digest of each file that is not empty, by its path.
type texts map[string][sha256.Size]byte

type file struct {
	size     int64
	modified time.Time
	digest   [sha256.Size]byte
	trusted  bool // any later write will change its stamp
}

// Watch takes the files as they are now for the ones that are known.
func Watch(folder fs.FS) *Watcher {
	w := &Watcher{folder: folder}
	w.told = w.look()
	return w
}

// Next waits for a save, and gives the folders in which it has changed something. It gives nil once ctx ends.
func (w *Watcher) Next(ctx context.Context) (folders []string) {
	seen, since, quickest := w.told, time.Now(), time.Hour
	for {
		began := time.Now()
		if now := w.look(); !maps.Equal(now, seen) {
			seen, since = now, time.Now()
		}
		quickest = min(quickest, time.Since(began)) // a busy machine does not make the folder large
		pause := max(shortestPause, restPerLook*quickest)
		if changed, wait := w.told.differences(seen); len(changed) > 0 {
			if began.Sub(since) >= wait {
				w.told = seen
				return changed
			}
			pause = settling
		}
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(pause):
		}
	}
}

// differences also says for how long they must last to be believed.
func (before texts) differences(after texts) (folders []string, wait time.Duration) {
	wait = settling
	for name := range before {
		if _, there := after[name]; !there {
			folders, wait = append(folders, path.Dir(name)), settlingIfGone
		}
	}
	for name, digest := range after {
		if before[name] != digest {
			folders = append(folders, path.Dir(name))
		}
	}
	slices.Sort(folders)
	return slices.Compact(folders), wait
}

// look takes what cannot be read for absent, since files come and go while it walks.
func (w *Watcher) look() texts {
	files, found := map[string]file{}, texts{}
	_ = fs.WalkDir(w.folder, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || name == ".":
		case entry.IsDir() && strings.HasPrefix(entry.Name(), "."):
			return fs.SkipDir
		case source.IsGoFile(entry.Name()):
			if f, ok := w.read(name); ok {
				files[name], found[name] = f, f.digest
			}
		}
		return nil //nolint:nilerr // what cannot be read is absent
	})
	w.files = files
	return found
}

func (w *Watcher) read(name string) (f file, ok bool) {
	info, err := fs.Stat(w.folder, name)
	if err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return f, false
	}
	if f = w.files[name]; f.trusted && f.size == info.Size() && f.modified.Equal(info.ModTime()) {
		return f, true
	}
	f = file{size: info.Size(), modified: info.ModTime(), trusted: time.Since(info.ModTime()).Abs() > coarsestStamp}
	text, err := w.folder.Open(name)
	if err != nil {
		return f, false
	}
	defer text.Close()
	digest := sha256.New()
	_, err = io.Copy(digest, text)
	digest.Sum(f.digest[:0])
	return f, err == nil
}
