package report

import "lockstep/checker/failure"

// A report holds the checker's failures as they are.
//
//nolint:revive // each is documented by its original
type (
	Finding    = failure.Failure
	Kind       = failure.Kind
	Site       = failure.Site
	Spot       = failure.Spot
	Trace      = failure.Trace
	Event      = failure.Event
	EventKind  = failure.EventKind
	Source     = failure.Source
	LegalOrder = failure.LegalOrder
	Placed     = failure.Placed
	Heap       = failure.Heap
	Node       = failure.Node
	Field      = failure.Field
	CacheLine  = failure.CacheLine
	Word       = failure.Word
	Taker      = failure.Taker
	Turn       = failure.Turn
)

// The kinds of finding: the grader's own two, and the checker's.
const (
	KindBuild Kind = "build"
	KindSpeed Kind = "speed"

	KindRule        = failure.Rule
	KindResult      = failure.Result
	KindPanic       = failure.Panic
	KindDeadlock    = failure.Deadlock
	KindExclusion   = failure.Exclusion
	KindConsistency = failure.Consistency
	KindRace        = failure.Race
	KindProgress    = failure.Progress
	KindCost        = failure.Cost
	KindLimit       = failure.Limit
)

// The kinds of event.
const (
	EventCall   = failure.EventCall
	EventReturn = failure.EventReturn
	EventStep   = failure.EventStep
	EventNote   = failure.EventNote
	EventPrint  = failure.EventPrint
)
