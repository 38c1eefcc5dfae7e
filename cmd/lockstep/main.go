// Lockstep grades the assignments of a course on concurrent algorithms.
package main

import (
	"os"

	"lockstep/cmd/instructor"
)

func main() {
	os.Exit(instructor.Program().Main())
}
