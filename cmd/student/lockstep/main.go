// Lockstep, as students run it: go tool lockstep. It has none of the instructor's commands.
package main

import (
	_ "embed"
	"os"

	"lockstep/internal/cli"
)

// A handout replaces this file. It is compiled in, so no command reads terms from a submission.
//
//go:embed syllabus.json
var syllabus []byte

func main() {
	os.Exit(cli.StudentMain(syllabus))
}
