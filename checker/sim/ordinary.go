package sim

import (
	"unsafe"

	"lockstep/checker/failure"
	"lockstep/checker/sched"
)

// This file serves ordinary code, which is that of any module rather than a solution.

var (
	ordinary  bool
	packages  []*Package          // each after those that it imports
	rewritten = map[string]bool{} // by import path
)

// Root is the folder of the module under test, with slashes.
var Root string

// Start comes first in a program of ordinary code.
func Start(root string) {
	ordinary, Root = true, root
	sched.OnReset(func() {
		for _, p := range packages {
			p.reset()
		}
	})
}

// Package stands for the variables of a package. Every run finds them as their initialisers left them.
// Most runs never look at those of most dependencies, which then need no initialising again.
type Package struct {
	initialise func()
	imports    []*Package
	fresh      bool                      // nothing has used the variables since they were set
	kept       bool                      // this run has found them so
	lacking    map[unsafe.Pointer]string // why each of these variables has no value
}

// Flags stands for the package flag, whose flags must be defined again in every run.
var Flags Package

// Register is called as the process starts.
func (p *Package) Register(importPath string, initialise func(), imports ...*Package) {
	rewritten[importPath] = true
	p.initialise, p.imports = initialise, imports
	packages = append(packages, p)
}

func (p *Package) reset() {
	p.kept = p.fresh && !sched.Tracing() // a trace learns names from the initialisers
	for _, imported := range p.imports {
		p.kept = p.kept && imported.kept
	}
	if p.kept {
		return
	}
	p.fresh = false // in case the run ends here
	ranked := len(ranks)
	p.fresh = sched.SetUp(p.initialise) && len(ranks) == ranked
}

// Use reports that a variable of p is being looked at or changed, and returns it.
func Use[T any](p *Package, variable *T) *T {
	if p.fresh = false; p.lacking != nil {
		p.require(unsafe.Pointer(variable))
	}
	return variable
}

func (p *Package) require(variable unsafe.Pointer) {
	if reason, ok := p.lacking[variable]; ok {
		Refuse(reason)
	}
}

// Lack stands for an initialiser that cannot be rewritten. Only a run that uses the variable is refused.
func Lack[T any](p *Package, variable *T, reason string) {
	if p.lacking == nil {
		p.lacking = map[unsafe.Pointer]string{}
	}
	p.lacking[unsafe.Pointer(variable)] = reason
}

// Refuse ends a run that cannot be controlled.
func Refuse(reason string) { sched.Fail(failure.Limit, reason) }

// Refused is [Refuse] in the place of a function.
func Refused[F any](reason string, function F) F {
	Refuse(reason)
	return function
}

// Doubted is for a function whose result may fail an assertion only because of the scheduler.
func Doubted[F any](reason string, function F) F {
	sched.Misled(reason)
	return function
}

// Pin precedes the conversion of a pointer to an integer. Hooks would otherwise give the stack a chance
// to move, in the middle of arithmetic that Go takes as one.
func Pin(p unsafe.Pointer) unsafe.Pointer {
	sched.Pin(p)
	return p
}

// Cell holds a variable of a range clause from before Go 1.22, which all turns of the loop share.
type Cell struct{ variable unsafe.Pointer }

// Turn assigns the variable in c, and returns it.
func Turn[T any](c *Cell, value T, name string) *T {
	if c.variable == nil {
		c.variable = unsafe.Pointer(sched.Made(new(T), name))
	}
	variable := (*T)(c.variable)
	*variable = value
	return sched.Write(variable)
}
