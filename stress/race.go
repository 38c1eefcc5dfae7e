//go:build race

package stress

import "runtime"

func hideSynchronization() { runtime.RaceDisable() }
func showSynchronization() { runtime.RaceEnable() }
func raceCount() int       { return runtime.RaceErrors() }
