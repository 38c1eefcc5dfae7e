// Package regular is a history that is regular and not atomic.
// The handout is ../README.md.
package regular

// New returns the history, with a line for each object, call and response.
func New() string {
	// TODO: This one is atomic. What may a regular register do while a write lasts?
	return `
		r = register
		A r.write(1)
		A r: void
		B r.read()
		B r: 1
	`
}
