package failure

// LegalOrder is the longest legal order that was found for the calls of a run, and why it ends.
type LegalOrder struct {
	Skipped int      `json:"skipped,omitempty"` // how many calls come before those listed
	Start   string   `json:"start,omitempty"`   // the model before those listed: "the queue was empty"
	Calls   []Placed `json:"calls,omitempty"`
	Stuck   []Placed `json:"stuck"` // the calls that would have to come next, and cannot
}

// Placed is a call in a [LegalOrder], or at its end.
type Placed struct {
	Thread  int    `json:"thread"`            // the id that the caller goes by
	Text    string `json:"text"`              // "Dequeue() → 1"
	Running bool   `json:"running,omitempty"` // it has taken effect, but not yet returned
	// Then is the model after the call or, for one that is stuck, what it had to do.
	Then string `json:"then,omitempty"`
}
