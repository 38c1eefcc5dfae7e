package grader

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"strings"
	"sync"

	"lockstep"
)

const release = "0.1.0"

// Version names this grader: the release, and a digest of the embedded source, so that a course's
// private changes to it show. It does not depend on how the binary was built, and is the same in
// a student's copy.
func Version() string { return version() }

var version = sync.OnceValue(func() string {
	digest := sha256.New()
	// Reading embedded files cannot fail.
	_ = fs.WalkDir(lockstep.Source, ".", func(name string, _ fs.DirEntry, _ error) error {
		if strings.HasSuffix(name, ".go") && lockstep.InEveryCopy(name) {
			text, _ := lockstep.Source.ReadFile(name)
			fmt.Fprintf(digest, "%s\x00%s\x00", name, bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")))
		}
		return nil
	})
	return fmt.Sprintf("%s+%.4x", release, digest.Sum(nil))
})
