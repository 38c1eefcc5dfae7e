//go:build race

package stress

import (
	"runtime"
	"unsafe"
)

func hideSynchronization() { runtime.RaceDisable() }
func showSynchronization() { runtime.RaceEnable() }
func raced() bool          { return runtime.RaceErrors() > 0 }

func release(addr unsafe.Pointer) { runtime.RaceReleaseMerge(addr) }
func acquire(addr unsafe.Pointer) { runtime.RaceAcquire(addr) }
