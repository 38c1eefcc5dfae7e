package source

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"strconv"
	"testing/fstest"

	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// Snapshot is all of a submission that grading one exercise depends on: the exercise's files, the
// student's packages that they import, and the module names by which those are found.
type Snapshot struct {
	Files map[string][]byte `json:"files"`
	// Refusal is a fault that the files alone do not show, such as a link out of the folder.
	Refusal *report.Finding `json:"refusal,omitempty"`
}

// Capture takes the snapshot of an exercise. It returns [ErrMissing] for an untouched
// starter too. Nothing above root is looked at, so the snapshot does not depend on where it lies.
func Capture(root string, e exercise.Exercise) (Snapshot, error) {
	return CaptureFrom(confined(root), e)
}

// CaptureFrom is [Capture] for files that need not be on the disk.
func CaptureFrom(files fs.FS, e exercise.Exercise) (Snapshot, error) {
	s, dir := standalone(files).Given(e.Own), e.ID
	p, err := Parse(s, dir)
	fault, faulty := errors.AsType[*Fault](err)
	switch {
	case err != nil && !faulty:
		return Snapshot{}, err
	case !faulty && p.Untouched():
		return Snapshot{}, ErrMissing
	}
	snapshot := Snapshot{Files: maps.Clone(p.Saved)}
	if faulty || len(p.Packages) > 1 {
		for name := range p.Saved {
			snapshot.addModules(s.Files, name)
		}
	}
	if faulty {
		_, err := Parse(snapshot.Submission().Given(e.Own), dir)
		if again, ok := errors.AsType[*Fault](err); !ok || again.Finding.Message != fault.Finding.Message {
			snapshot.Refusal = &fault.Finding
		}
	}
	return snapshot, nil
}

func standalone(files fs.FS) Submission {
	return Submission{Files: files, ImportPath: cmp.Or(moduleAt(files, "."), DefaultModule)}
}

// addModules keeps only the name of each module above a file, since no other line is read.
func (s Snapshot) addModules(files fs.FS, name string) {
	for dir := name; dir != "."; {
		dir = path.Dir(dir)
		if module := moduleAt(files, dir); module != "" && (dir != "." || module != DefaultModule) {
			s.Files[path.Join(dir, "go.mod")] = []byte("module " + strconv.Quote(module) + "\n")
		}
	}
}

// Hash is the same for the same source, however its lines end.
func (s Snapshot) Hash() string {
	text, _ := json.Marshal(s) // plain data, with its keys sorted
	return fmt.Sprintf("%x", sha256.Sum256(text))
}

// Submission gives the snapshot as a folder.
func (s Snapshot) Submission() Submission {
	files := fstest.MapFS{}
	for name, text := range s.Files {
		files[name] = &fstest.MapFile{Data: text}
	}
	return standalone(files)
}
