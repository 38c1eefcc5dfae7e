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

// Version names this grader: the release, and a digest of the embedded engines and exercises, so
// that a course's private changes to them show. It does not depend on how the binary was built.
func Version() string { return version() }

var version = sync.OnceValue(func() string {
	digest := sha256.New()
	// Reading embedded files cannot fail.
	_ = fs.WalkDir(lockstep.Source, ".", func(name string, _ fs.DirEntry, _ error) error {
		if strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") {
			text, _ := lockstep.Source.ReadFile(name)
			fmt.Fprintf(digest, "%s\x00%s\x00", name, bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")))
		}
		return nil
	})
	return fmt.Sprintf("%s+%.4x", release, digest.Sum(nil))
})
