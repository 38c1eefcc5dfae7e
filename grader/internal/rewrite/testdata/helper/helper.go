// Package helper is a second package of a student's.
package helper

import (
	"sync"
	"sync/atomic"
)

var (
	Registry map[string]int
	Calls    int
)

func init() { Registry = map[string]int{"init": 1} }

// Register works only after init has run.
func Register(name string) int {
	Registry[name] = len(Registry) + 1
	return Registry[name]
}

type counter struct{ atomic.Int64 }

func NewCounter() *counter { return &counter{} }

type box[T any, _ comparable] struct{ Value T }

func Box[T any](value T) box[T, int] { return box[T, int]{value} }

type inner struct {
	sync.Mutex
	N int
}

func (i inner2) Get() int { return i.M }

type inner2 struct{ M int }

// Outer has fields and methods that are promoted through types that others cannot name.
type Outer struct {
	*inner
	inner2
}

func NewOuter() *Outer { return &Outer{inner: &inner{}} }
