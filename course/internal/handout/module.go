package handout

import (
	"bytes"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
)

// required lists the modules that the student's command is built from, on any system. Their
// versions are those of our own go.mod.
var required = []string{
	"github.com/agnivade/levenshtein",
	"github.com/anishathalye/porcupine",
	"github.com/elastic/go-seccomp-bpf",
	"github.com/gofrs/flock",
	"github.com/google/pprof",
	"github.com/inconshreveable/mousetrap",
	"github.com/landlock-lsm/go-landlock",
	"github.com/pelletier/go-toml/v2",
	"github.com/rivo/uniseg",
	"github.com/spf13/cobra",
	"github.com/spf13/pflag",
	"golang.org/x/mod",
	"golang.org/x/net",
	"golang.org/x/sync",
	"golang.org/x/sys",
	"golang.org/x/term",
	"kernel.org/pub/linux/libs/security/libcap/psx",
}

// consulted lists the modules that cobra requires, whose go.mod files an editor reads.
var consulted = []string{
	"github.com/cpuguy83/go-md2man/v2",
	"github.com/russross/blackfriday/v2",
	"go.yaml.in/yaml/v3",
	"gopkg.in/check.v1",
}

const (
	checkerModule = "module lockstep\n\ngo %s\n\nrequire (\n%s)\n"
	studentModule = `module coursework

go %s

tool lockstep/` + command + `

replace lockstep => ./` + Checker + `

require lockstep v0.0.0

require (
%s)
`
)

// addModules cuts the checker's go.mod and go.sum down to what it needs, and joins the student's
// module to it.
func (f Files) addModules() error {
	mod, sum := path.Join(Checker, "go.mod"), path.Join(Checker, "go.sum")
	own, err := modfile.ParseLax(mod, f[mod], nil)
	if err != nil {
		return err
	}
	if own.Go == nil {
		return errors.New("the embedded go.mod names no version of Go")
	}
	var requirements []string
	for _, r := range own.Require {
		if slices.Contains(required, r.Mod.Path) {
			requirements = append(requirements, fmt.Sprintf("\t%s %s\n", r.Mod.Path, r.Mod.Version))
		}
	}
	slices.Sort(requirements)
	lines := strings.Join(requirements, "")
	f[mod] = fmt.Appendf(nil, checkerModule, own.Go.Version, lines)
	f["go.mod"] = fmt.Appendf(nil, studentModule, own.Go.Version, strings.ReplaceAll(lines, "\n", " // indirect\n"))

	var sums []byte
	for line := range bytes.Lines(f[sum]) {
		if module, _, _ := strings.Cut(string(line), " "); slices.Contains(required, module) || slices.Contains(consulted, module) {
			sums = append(sums, line...)
		}
	}
	f[sum], f["go.sum"] = sums, sums
	return nil
}
