package toolchain

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"

	"lockstep"
)

const porcupine = "github.com/anishathalye/porcupine"

// writeModuleFiles makes dir a module that requires Porcupine alone, pinned as in our own.
func writeModuleFiles(dir string) error {
	text, modErr := lockstep.Source.ReadFile("go.mod")
	sums, sumErr := lockstep.Source.ReadFile("go.sum")
	own, parseErr := modfile.ParseLax("go.mod", text, nil)
	if err := errors.Join(modErr, sumErr, parseErr); err != nil {
		return err
	}
	i := slices.IndexFunc(own.Require, func(r *modfile.Require) bool { return r.Mod.Path == porcupine })
	if i < 0 {
		return fmt.Errorf("the embedded go.mod does not require %s", porcupine)
	}
	mod := fmt.Sprintf("module lockstep\n\ngo %s.0\n\nrequire %s %s\n",
		strings.TrimPrefix(Language, "go"), porcupine, own.Require[i].Mod.Version)
	return writeFiles(dir, map[string][]byte{"go.mod": []byte(mod), "go.sum": sums})
}

func writeFiles(dir string, files map[string][]byte) error {
	for name, text := range files {
		name = filepath.Join(dir, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(name), 0o700); err != nil {
			return err
		}
		if err := os.WriteFile(name, text, 0o600); err != nil {
			return err
		}
	}
	return nil
}
