// Package scratch makes temporary folders that are removed even if their owner is killed: each holds
// a lock while it is in use, and whoever makes the next one removes those whose lock is free.
package scratch

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

const (
	lockName = "lock"
	workName = "work" // made only once the lock is held, so a folder without it is never swept
)

// Folder is a private temporary folder.
type Folder struct {
	Path string // absolute
	lock *flock.Flock
}

// New makes a folder, which the caller must remove.
func New() (*Folder, error) {
	temp, err := filepath.Abs(os.TempDir())
	if err != nil {
		return nil, err
	}
	prefix := fmt.Sprintf("lockstep-%d-", max(0, os.Getuid()))
	sweep(temp, prefix)
	root, err := os.MkdirTemp(temp, prefix)
	if err != nil {
		return nil, explain(err)
	}
	f := folderIn(root)
	_ = f.lock.Lock() // where files cannot be locked, nobody can sweep either
	if err := os.Mkdir(f.Path, 0o700); err != nil {
		_ = f.Remove()
		return nil, explain(err)
	}
	return f, nil
}

func explain(err error) error {
	return fmt.Errorf("cannot make a temporary folder: %w; free some space, or point TMPDIR (TMP on Windows) at another folder", err)
}

func folderIn(root string) *Folder {
	return &Folder{Path: filepath.Join(root, workName), lock: flock.New(filepath.Join(root, lockName))}
}

// Remove deletes the folder and all that it holds. If that fails, a later sweep tries again.
func (f *Folder) Remove() error {
	err := os.RemoveAll(f.Path)
	if err != nil {
		time.Sleep(time.Second) // a compiler that was just killed may still hold a file
		err = os.RemoveAll(f.Path)
	}
	_ = f.lock.Close() // Windows deletes no open file
	if err != nil {
		return err
	}
	return os.RemoveAll(filepath.Dir(f.Path))
}

// sweep removes the folders of dead owners. It follows no link, and leaves alone whatever New has not made.
func sweep(temp, prefix string) {
	entries, _ := os.ReadDir(temp)
	for _, entry := range entries {
		if !entry.IsDir() || !strings.HasPrefix(entry.Name(), prefix) {
			continue
		}
		f := folderIn(filepath.Join(temp, entry.Name()))
		work, workErr := os.Lstat(f.Path)
		lock, lockErr := os.Lstat(f.lock.Path())
		if workErr != nil || lockErr != nil || !work.IsDir() || !lock.Mode().IsRegular() {
			continue
		}
		if free, _ := f.lock.TryLock(); free {
			_ = f.Remove()
		}
	}
}
