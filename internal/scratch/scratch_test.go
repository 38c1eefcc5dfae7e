package scratch

import (
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func privateTemp(t *testing.T) string {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	t.Setenv("TMP", dir)
	return dir
}

func newFolder(t *testing.T) *Folder {
	t.Helper()
	f, err := New()
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, f.Remove()) })
	return f
}

func TestOnlyTheFoldersOfTheDeadAreSwept(t *testing.T) {
	privateTemp(t)
	alive, dead, starting := newFolder(t), newFolder(t), newFolder(t)
	require.NoError(t, os.Remove(starting.Path))
	require.NoError(t, starting.lock.Close())
	require.NoError(t, dead.lock.Close())
	strangers := filepath.Dir(dead.Path) + "-notes"
	require.NoError(t, os.MkdirAll(filepath.Join(strangers, workName), 0o700))

	newFolder(t)
	assert.NoDirExists(t, filepath.Dir(dead.Path))
	assert.DirExists(t, alive.Path)
	assert.DirExists(t, filepath.Dir(starting.Path))
	assert.DirExists(t, strangers)
}

func TestASweepFollowsNoLink(t *testing.T) {
	elsewhere := folderIn(t.TempDir())
	require.NoError(t, os.Mkdir(elsewhere.Path, 0o700))
	require.NoError(t, os.WriteFile(elsewhere.lock.Path(), nil, 0o600))
	privateTemp(t)
	if err := os.Symlink(filepath.Dir(elsewhere.Path), filepath.Dir(newFolder(t).Path)+"0"); err != nil {
		t.Skip("this system makes no symbolic links:", err)
	}
	newFolder(t)
	assert.DirExists(t, elsewhere.Path)
}

func TestOwnersSideBySideKeepTheirFolders(t *testing.T) {
	temp := privateTemp(t)
	var owners sync.WaitGroup
	for range 8 {
		owners.Go(func() {
			for range 20 {
				if f, err := New(); assert.NoError(t, err) {
					assert.NoError(t, os.WriteFile(filepath.Join(f.Path, "file"), nil, 0o600))
					assert.NoError(t, f.Remove())
				}
			}
		})
	}
	owners.Wait()
	left, err := os.ReadDir(temp)
	require.NoError(t, err)
	assert.Empty(t, left)
}
