// Package lockstep carries the source that an installed binary needs: the engines that are
// linked with a submission, and the assignments with their handouts and starters.
package lockstep

import "embed"

// Source is handed to students, tests included, so it must never hold a solution.
//
//go:embed go.mod go.sum assignments checker hardware stress
//go:embed internal/exercise internal/family internal/harness internal/job internal/report internal/sim
var Source embed.FS
