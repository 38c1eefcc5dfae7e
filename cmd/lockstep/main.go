// Lockstep grades the assignments of a course on concurrent algorithms.
package main

import (
	"os"

	"lockstep/internal/cli"
)

func main() {
	os.Exit(cli.Main())
}
