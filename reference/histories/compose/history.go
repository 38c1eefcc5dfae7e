// Package compose is store buffering: each thread writes one register, and misses the other's write.
package compose

// New returns the history.
func New() string {
	return `
		x = register
		y = register
		A x.write(1)
		A x: void
		B y.write(1)
		B y: void
		A y.read()   # so it comes before the write of B
		A y: 0
		B x.read()   # so it comes before the write of A
		B x: 0
	`
}
