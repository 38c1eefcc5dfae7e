//go:build !race

package stress

func hideSynchronization() {}
func showSynchronization() {}
func raceCount() int       { return 0 }
