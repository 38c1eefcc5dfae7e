// Lockstep, as students run it: go tool lockstep. It has none of the instructor's commands.
package main

import (
	"context"
	_ "embed"
	"os"

	"lockstep/cmd/internal/cli"
	"lockstep/grader/console"
)

// A handout replaces this file. It is compiled in, so no command reads terms from a submission.
//
//go:embed syllabus.json
var syllabus []byte

func main() {
	ed, err := console.ForStudents(syllabus)
	if err != nil {
		os.Exit(console.ExitCode(context.Background(), os.Stderr, err))
	}
	os.Exit(cli.Program{Edition: ed}.Main())
}
