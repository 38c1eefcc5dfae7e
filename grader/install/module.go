package install

import (
	"bytes"
	"errors"
	"fmt"
	"go/version"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/semver"

	"lockstep"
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

// Module is a go.mod and its go.sum.
type Module struct{ Mod, Sum []byte }

// Own is the module in [Folder]: ours, cut down to what the student's command needs.
func Own() (Module, error) {
	text, modErr := lockstep.Source.ReadFile("go.mod")
	sums, sumErr := lockstep.Source.ReadFile("go.sum")
	own, parseErr := modfile.ParseLax("go.mod", text, nil)
	if err := errors.Join(modErr, sumErr, parseErr); err != nil {
		return Module{}, err
	}
	if own.Go == nil {
		return Module{}, errors.New("the embedded go.mod names no version of Go")
	}
	var requirements []string
	for _, r := range own.Require {
		if slices.Contains(required, r.Mod.Path) {
			requirements = append(requirements, fmt.Sprintf("\t%s %s\n", r.Mod.Path, r.Mod.Version))
		}
	}
	slices.Sort(requirements)
	m := Module{Mod: fmt.Appendf(nil, "module lockstep\n\ngo %s\n\nrequire (\n%s)\n", own.Go.Version, strings.Join(requirements, ""))}
	for line := range bytes.Lines(sums) {
		if module, _, _ := strings.Cut(string(line), " "); slices.Contains(required, module) || slices.Contains(consulted, module) {
			m.Sum = append(m.Sum, line...)
		}
	}
	return m, nil
}

// Joined gives m with the module in [Folder] as a dependency and a tool. It lowers no version.
func (m Module) Joined() (Module, error) {
	own, err := Own()
	if err != nil {
		return m, err
	}
	ours, ourErr := modfile.Parse("go.mod", own.Mod, nil)
	f, err := modfile.Parse("go.mod", m.Mod, nil)
	if err := errors.Join(ourErr, err); err != nil {
		return m, err
	}
	if f.Go == nil || version.Compare("go"+f.Go.Version, "go"+ours.Go.Version) < 0 {
		err = f.AddGoStmt(ours.Go.Version)
	}
	if f.Toolchain != nil && version.IsValid(f.Toolchain.Name) && version.Compare(f.Toolchain.Name, "go"+ours.Go.Version) <= 0 {
		f.DropToolchainStmt()
	}
	err = errors.Join(err, f.AddTool("lockstep/"+Command), f.AddReplace("lockstep", "", "./"+Folder, ""), f.AddRequire("lockstep", "v0.0.0"))
	var all []*modfile.Require
	for _, r := range f.Require {
		all = append(all, &modfile.Require{Mod: r.Mod, Indirect: r.Indirect})
	}
	for _, r := range ours.Require {
		if i := slices.IndexFunc(all, func(other *modfile.Require) bool { return other.Mod.Path == r.Mod.Path }); i < 0 {
			all = append(all, &modfile.Require{Mod: r.Mod, Indirect: true})
		} else if semver.Compare(all[i].Mod.Version, r.Mod.Version) < 0 {
			all[i].Mod = r.Mod
		}
	}
	f.SetRequireSeparateIndirect(all)
	f.Cleanup()
	return Module{modfile.Format(f.Syntax), addLines(m.Sum, own.Sum)}, err
}

// Named gives m under another name, and refuses one that needs folders beside it. The zero Module will do.
func (m Module) Named(name string) (Module, error) {
	f, err := modfile.Parse("go.mod", m.Mod, nil)
	if err != nil {
		return m, err
	}
	for _, r := range f.Replace {
		if r.New.Version == "" && r.Old.Path != "lockstep" {
			return m, fmt.Errorf("go.mod:%d: students and workers would lack the folder %s; require a published version", r.Syntax.Start.Line, r.New.Path)
		}
	}
	err = f.AddModuleStmt(name)
	return Module{modfile.Format(f.Syntax), m.Sum}, err
}

// addLines appends those that text lacks.
func addLines(text, more []byte) []byte {
	all := bytes.Clone(text)
	if len(all) > 0 && !bytes.HasSuffix(all, []byte("\n")) {
		all = append(all, '\n')
	}
	for line := range bytes.Lines(more) {
		if !bytes.Contains(text, bytes.TrimSpace(line)) {
			all = append(all, line...)
		}
	}
	return all
}
