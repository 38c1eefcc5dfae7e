// Package gomodule builds the tests of any Go module so that they run under the controlled scheduler.
// It rewrites private copies of the module's packages and of their dependencies, and changes none of
// the module's files. The standard library and Lockstep's own packages stay as they are.
package gomodule

import (
	"context"
	"errors"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"lockstep/grader/internal/source"
	"lockstep/grader/internal/toolchain"
	"lockstep/grader/report"
)

// Request names packages as `go test` would take them in Dir.
type Request struct {
	Dir      string
	Patterns []string // none means the package in Dir
}

// Package is one that has tests. It has one of Binary, Fault and Skip.
type Package struct {
	ImportPath string
	Dir        string   // where its tests expect to run
	Root       string   // the folder of its module, to which the file of every site is relative
	Tests      []string // in the order in which go test runs them

	Binary string  // lasts until it is removed or the toolchain is closed
	Fault  error   // a [*source.Fault]: it does not compile
	Skip   *Reason // it compiles, but cannot be rewritten
}

// Reason says why tests cannot be controlled. A site in a dependency starts with its module's path.
type Reason struct {
	report.Site
	Message string
}

// refusal carries a [Reason] as an error.
type refusal struct{ Reason }

func (r *refusal) Error() string { return r.Message }

// Build makes an executable for each package that matches and has tests. Its error is for a request
// that names nothing, or for trouble with the machine.
func Build(ctx context.Context, tools *toolchain.Toolchain, request Request) ([]Package, error) {
	g, err := list(ctx, tools, request)
	if err != nil {
		return nil, err
	}
	packages := make([]Package, len(g.roots))
	builds, ctx := errgroup.WithContext(ctx)
	builds.SetLimit(max(2, runtime.GOMAXPROCS(0)/2))
	for i, root := range g.roots {
		builds.Go(func() (err error) {
			p := &packages[i]
			*p = Package{ImportPath: root.ImportPath, Dir: root.Dir, Root: root.Module.Dir}
			err = (&testProgram{graph: g, root: root}).build(ctx, tools, p)
			if fault, ok := errors.AsType[*source.Fault](err); ok {
				own := *fault // other packages may have the same
				own.Finding.Site = root.relative(fault.Finding.Site)
				p.Fault, err = &own, nil
			} else if refused, ok := errors.AsType[*refusal](err); ok {
				p.Skip, err = &Reason{root.relative(refused.Site), refused.Message}, nil
			}
			return err
		})
	}
	err = builds.Wait()
	return slices.DeleteFunc(packages, func(p Package) bool { return p.Tests == nil && p.Fault == nil }), err
}
