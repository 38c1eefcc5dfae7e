// Package regular has a new value read before an old one.
package regular

// New returns the history.
func New() string {
	return `
		r = register
		A r.write(1)
		B r.read()
		B r: 1       # the write has taken effect
		B r.read()
		B r: 0       # and now it has not
		A r: void
	`
}
