//go:build !race

package stress

import "unsafe"

func hideSynchronization() {}
func showSynchronization() {}
func raced() bool          { return false }

func release(unsafe.Pointer) {}
func acquire(unsafe.Pointer) {}
