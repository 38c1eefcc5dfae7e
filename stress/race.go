//go:build race

package stress

import "runtime"

func hideSynchronization() { runtime.RaceDisable() }
func showSynchronization() { runtime.RaceEnable() }
func raced() bool          { return runtime.RaceErrors() > 0 }
