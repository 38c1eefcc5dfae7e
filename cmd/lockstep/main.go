// Lockstep grades the assignments of a course on concurrent algorithms.
package main

import (
	"os"

	"lockstep/course"
	"lockstep/internal/cli"
)

func main() {
	os.Exit(cli.Main(cli.AddSelftest, course.AddCommands))
}
