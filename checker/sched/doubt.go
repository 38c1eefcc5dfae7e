package sched

// Doubts are the first things that a program has seen otherwise than it would under go test, and gone on from.
type Doubts struct {
	Misled *Fault // it may fail an assertion for no other reason
	Blind  *Fault // it may have missed the goroutines that it leaves behind
}

// Doubts are those of the latest run.
func (r *Run) Doubts() Doubts { return r.doubts }

// Misled notes a doubt of that kind.
func Misled(reason string) {
	if r := current; r != nil && r.doubts.Misled == nil {
		r.doubts.Misled = &Fault{Site: Here(), Message: reason}
	}
}

// Blind notes a doubt of that kind.
func Blind(reason string) {
	if r := current; r != nil && r.doubts.Blind == nil {
		r.doubts.Blind = &Fault{Site: Here(), Message: reason}
	}
}
