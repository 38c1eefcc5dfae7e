//go:build !race

package stress

func hideSynchronization() {}
func showSynchronization() {}
func raced() bool          { return false }
