// Package dcss is a restricted double-compare single-swap: it changes a data word only if a
// control word holds a given value. It must be linearizable and lock-free, and calls on different
// words must share nothing. Use sync/atomic and no locks. The handout is ../README.md.
package dcss

// Words has control words and data words, for any number of threads.
type Words struct {
	// TODO: the control words, and data words that can hold either a value or a call in progress.
}

// New returns n control words and n data words, all 0.
func New(n int) *Words {
	panic("TODO: implement New (about 5 lines)")
}

// ReadControl returns control word c.
func (w *Words) ReadControl(c int) int {
	panic("TODO: implement ReadControl (1 line)")
}

// WriteControl sets control word c to v.
func (w *Words) WriteControl(c, v int) {
	panic("TODO: implement WriteControl (1 line)")
}

// Read returns data word i.
func (w *Words) Read(i int) int {
	// The word holds another thread's descriptor. Which value is the right one?
	panic("TODO: implement Read (about 8 lines)")
}

// DCSS sets data word i to updated, if it holds expected and control word c holds control.
// It reports whether it did.
func (w *Words) DCSS(c, control, i, expected, updated int) bool {
	// Two helpers read the control word, and see different values. Whose reading counts?
	panic("TODO: implement DCSS (about 12 lines, and 12 to complete a descriptor)")
}
