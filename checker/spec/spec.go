// Package spec holds the sequential specifications of the common objects: what each does when
// one thread uses it. The values are shared, so copy one before changing it.
package spec

import "lockstep/checker/history"

func startAtZero(int) history.State { return history.State{0} }
