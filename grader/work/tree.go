package work

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"lockstep/grader/internal/source"
)

// MaxFileBytes is the size of the largest file that is read, archives aside.
const MaxFileBytes = source.MaxFileBytes

// Bounds on one tree. The grader's own, on each exercise, are far lower.
const (
	maxEntries    = 100_000
	maxGoFiles    = 10_000
	maxGoBytes    = 64 << 20
	maxOtherBytes = 8 << 20 // past this, other files are known by their names alone
	maxNameBytes  = 1000
	maxLinks      = 100
)

// ErrRefused marks what is wrong with the files themselves, which trying again will not mend.
var ErrRefused = errors.New("refused")

// oversized stands in for Go source that is not worth reading: if it matters, its size fails it.
var oversized = bytes.Repeat([]byte{' '}, MaxFileBytes+1)

// Tree holds what was handed in, in memory, so that every system tells names apart alike.
// A zip appears as a folder of its own name. The zero value is empty.
type Tree struct {
	// Given, if set, holds the files that were handed out, as [assignments.Catalogue] has them.
	Given fs.FS
	// ReadAnswers, set before anything is added, keeps the content of written answers. Each is then
	// unread work of its own, for the caller to drop if it takes it.
	ReadAnswers bool

	files                                                    map[string]file
	entries, goFiles, goBytes, others, zipBytes, answerBytes int64
}

type file struct {
	data    []byte
	size    int64
	outside bool   // it is a link that leads out of what was handed in
	problem string // why it cannot be read
	answer  Answer
}

// Entry is a file of a folder, a zip or a commit.
type Entry struct {
	Name string // with slashes
	Size int64
	Link bool // a symbolic link, whose content is its target
	Open func() (io.ReadCloser, error)
}

// Hidden reports whether a path leads through a dot-folder, or is a system's own litter.
func Hidden(name string) bool {
	return slices.ContainsFunc(strings.Split(name, "/"), func(part string) bool {
		return part == "__MACOSX" || strings.HasPrefix(part, ".") && part != "." && part != ".."
	})
}

func isSource(name string) bool { return path.Ext(name) == ".go" || path.Base(name) == "go.mod" }

// Add puts entries into the folder dir: all of them, or after an error, none.
func (t *Tree) Add(dir string, entries []Entry) error { return t.add(dir, entries, 0) }

// AddUnreadable notes that something was handed in which cannot be read.
func (t *Tree) AddUnreadable(name string, size int64, problem error) {
	t.put(name, file{size: size, problem: problem.Error()})
}

func (t *Tree) put(name string, f file) {
	if t.files == nil {
		t.files = map[string]file{}
	}
	t.files[name] = f
}

func (t *Tree) add(dir string, entries []Entry, depth int) (err error) {
	files, links := map[string]file{}, map[string]string{}
	var zips []Entry
	for _, e := range entries {
		if err := checkName(e.Name); err != nil {
			return err
		}
		switch e.Name = path.Clean(e.Name); {
		case Hidden(e.Name):
		case e.Link:
			var target []byte
			target, err = e.read(maxNameBytes)
			links[e.Name] = string(target)
		case IsZip(e.Name):
			zips = append(zips, e)
		default:
			files[e.Name], err = t.read(e)
		}
		if err != nil {
			return err
		}
	}
	if t.entries += int64(len(zips)); len(links) > maxLinks || t.entries > maxEntries {
		return fmt.Errorf("%w: it has over %d files or %d symbolic links", ErrRefused, maxEntries, maxLinks)
	}
	if err := t.follow(links, files); err != nil {
		return err
	}
	for name, f := range files {
		t.put(path.Join(dir, name), f)
	}
	for _, e := range zips {
		if err := t.addInnerZip(path.Join(dir, e.Name), e, depth+1); err != nil {
			t.AddUnreadable(path.Join(dir, e.Name), e.Size, err)
		}
	}
	return nil
}

func checkName(name string) error {
	clean := path.Clean(name)
	switch {
	case len(name) > maxNameBytes:
		return fmt.Errorf("%w: the path %.100q is too long", ErrRefused, name)
	case len(name) > 1 && name[1] == ':', leaves(clean):
		return fmt.Errorf("%w: the path %.100q leaves its folder", ErrRefused, name)
	}
	return nil
}

func leaves(clean string) bool { return path.IsAbs(clean) || strings.HasPrefix(clean+"/", "../") }

func (t *Tree) read(e Entry) (f file, err error) {
	f.size = e.Size
	switch err = t.spend(e.Name, e.Size); {
	case err != nil:
	case isSource(e.Name) && e.Size > MaxFileBytes:
		f.data = oversized
	case isSource(e.Name):
		f.data, err = e.read(e.Size)
	case e.Size <= MaxFileBytes && t.others < maxOtherBytes:
		t.others += e.Size
		f.data, _ = e.read(e.Size) // a report that cannot be read spoils no code
	}
	if err == nil && t.ReadAnswers && IsAnswer(e.Name) {
		f.answer = t.readAnswer(e)
	}
	return f, err
}

func (t *Tree) spend(name string, size int64) error {
	if t.entries++; isSource(name) {
		t.goFiles, t.goBytes = t.goFiles+1, t.goBytes+min(size, MaxFileBytes)
	}
	if t.entries > maxEntries || t.goFiles > maxGoFiles || t.goBytes > maxGoBytes {
		return fmt.Errorf("%w: it has over %d files, %d Go files or %d MB of them", ErrRefused, maxEntries, maxGoFiles, maxGoBytes>>20)
	}
	return nil
}

// read goes on to the end of a file of at most so many bytes, where a zip checks its sum.
func (e Entry) read(most int64) (data []byte, err error) {
	r, err := e.Open()
	if err == nil {
		defer r.Close()
		data, err = io.ReadAll(io.LimitReader(r, most+1))
	}
	if _, onDisk := errors.AsType[*fs.PathError](err); err != nil && !onDisk {
		err = fmt.Errorf("cannot unpack %.100q, which is damaged or has a password: %w", e.Name, err)
	}
	return data, err
}

// follow puts a copy of what each link leads to in its place.
func (t *Tree) follow(links map[string]string, files map[string]file) error {
	plain := maps.Clone(files)
	for name := range links {
		target := name
		for hops := 0; hops < 8 && links[target] != ""; hops++ {
			if path.IsAbs(links[target]) {
				target = links[target]
			} else {
				target = path.Join(path.Dir(target), links[target])
			}
		}
		if leaves(target) || slices.Contains(strings.Split(target, "/"), ".git") {
			files[name] = file{outside: true, problem: "it is a symbolic link that leads out of the submission"}
			continue
		}
		for original, f := range plain {
			if rest, inside := below(target, original); inside && !holds(target, name) {
				if err := t.spend(original, f.size); err != nil {
					return err
				}
				files[path.Join(name, rest)] = f
			}
		}
	}
	return nil
}

// below gives a name's path from dir, if it is dir or lies in it.
func below(dir, name string) (rest string, inside bool) {
	if dir == "." {
		return name, true
	}
	rest, inside = strings.CutPrefix(name, dir)
	if rest == "" {
		return ".", inside
	}
	return rest[1:], inside && rest[0] == '/'
}

func holds(dir, name string) bool {
	_, inside := below(dir, name)
	return inside
}
