package intake

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"lockstep/course/internal/gradebook"
	"lockstep/internal/scratch"
)

// Bounds on the Go source that is unpacked. The grader's own, on each exercise, are far lower.
const (
	maxFileBytes  = 1 << 20
	maxTotalBytes = 64 << 20
	maxFiles      = 10_000
)

// errUnfit marks what is wrong with the files themselves.
var errUnfit = errors.New("refused")

// file is one file of a zip or a commit.
type file struct {
	name string // with slashes
	data []byte
	link bool
}

// wanted reports whether grading could read a file. Go imports from no hidden folder.
func wanted(name string, link bool) bool {
	hidden := slices.ContainsFunc(strings.Split(name, "/"), func(part string) bool {
		return part == "__MACOSX" || strings.HasPrefix(part, ".") && part != "." && part != ".."
	})
	return !hidden && (link || path.Ext(name) == ".go" || path.Base(name) == "go.mod")
}

// oversized stands in for a file that is not worth reading: if it matters, its size fails it.
func oversized(name string) file {
	return file{name: name, data: bytes.Repeat([]byte{' '}, maxFileBytes)}
}

type budget struct{ files, bytes int64 }

func (b *budget) spend(size int64) error {
	if b.files, b.bytes = b.files+1, b.bytes+min(size, maxFileBytes); b.files > maxFiles || b.bytes > maxTotalBytes {
		return fmt.Errorf("%w: it has over %d Go files or %d MB of them", errUnfit, maxFiles, maxTotalBytes>>20)
	}
	return nil
}

func checkName(name string) error {
	if drive := len(name) > 1 && name[1] == ':'; drive || !filepath.IsLocal(filepath.FromSlash(name)) {
		return fmt.Errorf("%w: the path %.100q leaves its folder", errUnfit, name)
	}
	return nil
}

// readFiles unpacks files into a temporary folder, and reads the submission there.
func (c *Collector) readFiles(files []file, d gradebook.Delivery) (work, error) {
	folder, err := scratch.New()
	if err != nil {
		return work{}, err
	}
	defer folder.Remove() //nolint:errcheck // a later run sweeps what is left
	root, err := os.OpenRoot(folder.Path)
	if err != nil {
		return work{}, err
	}
	defer root.Close()
	for _, links := range []bool{false, true} { // links come last, so that nothing is written through one
		for _, f := range files {
			if f.link != links {
				continue
			}
			if err := checkName(f.name); err != nil {
				return work{}, err
			}
			if err := f.write(root); err != nil {
				return work{}, fmt.Errorf("cannot unpack %.100q: %w", f.name, err)
			}
		}
	}
	return c.readFolder(folder.Path, d)
}

func (f file) write(root *os.Root) error {
	if err := root.MkdirAll(path.Dir(f.name), 0o700); err != nil {
		return err
	}
	if f.link {
		return root.Symlink(string(f.data), f.name)
	}
	return root.WriteFile(f.name, f.data, 0o600)
}

func (c *Collector) readZip(name string, d gradebook.Delivery) (work, error) {
	archive, err := zip.OpenReader(name)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return work{}, fmt.Errorf("it is not a whole zip file: %w", err)
	}
	defer archive.Close()
	files, err := unzip(&archive.Reader)
	if err != nil {
		return work{}, err
	}
	return c.readFiles(files, d)
}

func unzip(archive *zip.Reader) (files []file, err error) {
	var size budget
	for _, entry := range archive.File {
		name := strings.ReplaceAll(entry.Name, `\`, "/") // as Windows PowerShell writes them
		if name == "/" {
			continue
		}
		if err := checkName(name); err != nil {
			return nil, err
		}
		f := file{name: path.Clean(name), link: entry.Mode()&fs.ModeSymlink != 0}
		if strings.HasSuffix(name, "/") || !wanted(f.name, f.link) {
			continue
		}
		if f.data, err = readEntry(entry); err != nil {
			return nil, fmt.Errorf("cannot unpack %.100q, which is damaged or has a password: %w", name, err)
		}
		if err := size.spend(int64(len(f.data))); err != nil {
			return nil, err
		}
		files = append(files, f)
	}
	return files, nil
}

func readEntry(entry *zip.File) ([]byte, error) {
	r, err := entry.Open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return io.ReadAll(io.LimitReader(r, maxFileBytes))
}
