package work

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"path"
	"slices"
	"strings"
)

// A zip inside something else is read into memory, and may hold itself.
const (
	maxZipDepth      = 3
	maxInnerZipBytes = 64 << 20 // all of them together
)

// IsZip reports whether a file is named as a zip.
func IsZip(name string) bool { return strings.EqualFold(path.Ext(name), ".zip") }

// IsArchive reports whether a file is named as an archive of any kind.
func IsArchive(name string) bool {
	return slices.Contains([]string{".zip", ".zipx", ".gz", ".tgz", ".tar", ".7z", ".rar", ".xz", ".bz2", ".zst", ".bundle"}, strings.ToLower(path.Ext(name)))
}

func (t *Tree) addInnerZip(name string, e Entry, depth int) error {
	if depth > maxZipDepth || e.Size > maxInnerZipBytes-t.zipBytes {
		return fmt.Errorf("%w: zips inside the work may go %d deep, and have %d MB in all", ErrRefused, maxZipDepth, maxInnerZipBytes>>20)
	}
	t.zipBytes += e.Size
	data, err := e.read(e.Size)
	if err != nil {
		return err
	}
	return t.addZip(name, bytes.NewReader(data), int64(len(data)), depth)
}

func (t *Tree) addZip(name string, r io.ReaderAt, size int64, depth int) error {
	archive, err := zip.NewReader(r, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return fmt.Errorf("it is not a whole zip file: %w", err)
	}
	var entries []Entry
	for _, f := range archive.File {
		inside := strings.ReplaceAll(f.Name, `\`, "/") // as Windows PowerShell writes them
		if !strings.HasSuffix(inside, "/") {
			entries = append(entries, Entry{
				Name: strings.ToValidUTF8(inside, "_"), Size: int64(min(f.UncompressedSize64, math.MaxInt32)),
				Link: f.Mode()&fs.ModeSymlink != 0, Open: f.Open,
			})
		}
	}
	if len(entries) == 0 {
		return errors.New("the zip is empty")
	}
	return t.add(name, entries, depth)
}
