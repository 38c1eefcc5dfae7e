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

// writeModuleFiles makes dir the module that [ownModule] describes.
func writeModuleFiles(dir string) error {
	own, err := ownModule()
	if err != nil {
		return err
	}
	return writeModule(dir, own)
}

// ownModule requires Porcupine alone, pinned as in our own go.mod.
func ownModule() (*modfile.File, error) {
	text, modErr := lockstep.Source.ReadFile("go.mod")
	own, parseErr := modfile.ParseLax("go.mod", text, nil)
	if err := errors.Join(modErr, parseErr); err != nil {
		return nil, err
	}
	i := slices.IndexFunc(own.Require, func(r *modfile.Require) bool { return r.Mod.Path == porcupine })
	if i < 0 {
		return nil, fmt.Errorf("the embedded go.mod does not require %s", porcupine)
	}
	return modfile.Parse("go.mod", fmt.Appendf(nil, "module lockstep\n\ngo %s.0\n\nrequire %s %s\n",
		strings.TrimPrefix(Language, "go"), porcupine, own.Require[i].Mod.Version), nil)
}

func writeModule(dir string, mod *modfile.File) error {
	sums, err := lockstep.Source.ReadFile("go.sum")
	if err != nil {
		return err
	}
	return writeFiles(dir, map[string][]byte{"go.mod": modfile.Format(mod.Syntax), "go.sum": sums})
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
