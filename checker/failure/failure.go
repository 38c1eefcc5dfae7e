// Package failure describes what a check has found: what went wrong, at which line, and the run
// that shows it. It is plain data, whose JSON form only ever gains fields.
package failure

// Kind classifies a failure.
type Kind string

// The kinds of failure.
const (
	Rule        Kind = "rule"   // a primitive was used against its contract
	Result      Kind = "result" // a wrong answer to a single thread
	Panic       Kind = "panic"
	Deadlock    Kind = "deadlock"
	Exclusion   Kind = "exclusion"
	Consistency Kind = "consistency"
	Race        Kind = "race"
	Progress    Kind = "progress"
	Starvation  Kind = "starvation"
	Order       Kind = "order"
	Cost        Kind = "cost"
	Limit       Kind = "limit"
	Assertion   Kind = "assertion" // a Go test has reported a failure
	Leak        Kind = "leak"      // a Go test has left a goroutine behind
	Memory      Kind = "memory"    // a node of the kit's heap is used after it is freed, freed twice, or never
)

// SourceRoot starts the import path, and so the file name, of the code under test. Sites lie in it.
const SourceRoot = "lockstep/submission/"

// RaceAdvice says how to mend a race where anything is allowed. The grader fits it to the exercise.
const RaceAdvice = "Use atomics, one and the same lock, or a channel for every access to this variable."

// Failure is the proof that a check failed.
type Failure struct {
	Kind    Kind   `json:"kind"`
	Title   string `json:"title,omitempty"` // a few words, such as "not linearizable"
	Message string `json:"message"`         // sentences that say why this cannot be right
	Site
	FoundIn int    `json:"found_in,omitempty"` // the number of the first schedule that showed it
	Replay  string `json:"replay,omitempty"`
	Trace   *Trace `json:"trace,omitempty"`
	// NeedsThreads says that no calls overlap in the run, but several threads must take turns to show it.
	NeedsThreads bool `json:"needs_threads,omitempty"`
	// Spots are where slow code spends its time.
	Spots []Spot `json:"spots,omitempty"`
	// CacheLines are those that threads take from each other, where that is what costs.
	CacheLines []CacheLine `json:"cache_lines,omitempty"`
}

// Spot is a line of the code under test, with what it costs.
type Spot struct {
	Site
	Cost string `json:"cost"`           // such as "62% of the time"
	Code string `json:"code,omitempty"` // the line's text
}

// Site is a line of the code under test. File is relative to [SourceRoot], with slashes.
type Site struct {
	File string `json:"file,omitempty"`
	Line int    `json:"line,omitempty"`
}

// Trace is one run, as its reader should see it.
type Trace struct {
	Object  string      `json:"object,omitempty"` // the constructor call, such as "New(2)"
	Host    string      `json:"host,omitempty"`   // what the code has read of the machine: "the number of processors is 2"
	Threads []string    `json:"threads"`          // column titles
	Events  []Event     `json:"events"`           // in the order in which they happened
	Calls   int         `json:"calls,omitempty"`  // how many the run began; Events may fold some into a note
	Legend  []string    `json:"legend,omitempty"` // what the names in it stand for: "node#2 has key 5"
	Sources []Source    `json:"sources,omitempty"`
	Order   *LegalOrder `json:"order,omitempty"`
	Heap    *Heap       `json:"heap,omitempty"`
}

// EventKind tells the rows of a trace apart.
type EventKind string

// The kinds of event. A call without a later return in its column never ended.
const (
	EventCall   EventKind = "call"   // Text is "Dequeue()"
	EventReturn EventKind = "return" // Text is the result, such as "empty", or "" if there is none
	EventStep   EventKind = "step"   // Text is "head.Load() → node#1"
	EventNote   EventKind = "note"   // Text is "frozen here" or "these 2 steps repeat for ever"
	EventPrint  EventKind = "print"  // Text is a line that the code has printed; only a replay has these
)

// Event is one row of a trace.
type Event struct {
	Kind   EventKind `json:"kind"`
	Thread int       `json:"thread"` // an index into Trace.Threads
	Text   string    `json:"text"`
	Site
	Caller Site `json:"caller,omitzero"`  // of a step inside a helper: the line that called the helper
	Number int  `json:"number,omitempty"` // its place in a schedule written by hand, from 1
	Blamed bool `json:"blamed,omitempty"` // the message is about this row
	Weight int  `json:"weight,omitempty"` // from [Filler] to [Cause]

	Impossible bool `json:"impossible,omitempty"` // it is the start or the return of the call that cannot be right
	Place      int  `json:"place,omitempty"`      // of a call or its return: its place in Trace.Order, from 1
	View       int  `json:"view,omitempty"`       // which of Trace.Heap's views holds after it, from 1
}

// Source is a file of the code under test that a trace points into.
type Source struct {
	File  string   `json:"file"`
	Lines []string `json:"lines"`
}
