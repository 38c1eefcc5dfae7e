package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"slices"

	"github.com/spf13/cobra"

	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// edition is what sets a student's copy of the commands apart from the instructor's.
type edition struct {
	exercise.Syllabus
	program string  // what a user types to run it
	course  *string // the value of --course; nil in a student's copy
}

func instructors() edition { return edition{program: "lockstep", course: new(string)} }

// StudentMain is [Main] for a student's copy. syllabus is an [exercise.Syllabus] in JSON.
func StudentMain(syllabus []byte) int {
	ed := edition{program: "go tool lockstep"}
	if err := json.Unmarshal(syllabus, &ed.Syllabus); err != nil {
		fmt.Fprintf(os.Stderr, "lockstep: the course's terms are damaged (%v); restore the folder .lockstep with git\n", err)
		return int(errNoVerdict)
	}
	for i, e := range ed.Exercises {
		ed.Exercises[i].Own = ed.Own[e.ID]
	}
	root := newRoot(ed)
	root.Annotations = map[string]string{cobra.CommandDisplayNameAnnotation: ed.program}
	exampleStart := regexp.MustCompile(`(?m)^  lockstep `)
	for _, cmd := range append(root.Commands(), root) {
		cmd.Example = exampleStart.ReplaceAllString(cmd.Example, "  "+ed.program+" ")
	}
	return execute(root)
}

// settled drops the checks that the course leaves out, so that no score is provisional for them.
func (ed edition) settled(r report.Report) report.Report {
	for i, e := range r.Exercises {
		e.Checks = slices.DeleteFunc(e.Checks, func(c report.Check) bool { return slices.Contains(ed.Skip, c.Name) })
		e.Provisional = e.Provisional && slices.ContainsFunc(e.Checks, report.Check.Pending)
		r.Exercises[i] = e
	}
	return report.Total(r.Version, r.Seed, r.Exercises)
}
