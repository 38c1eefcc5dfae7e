package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lockstep/assignments"
	"lockstep/grader"
	"lockstep/internal/exercise"
	"lockstep/internal/report"
)

// edition is what sets a student's copy of the commands apart from the instructor's.
type edition struct {
	exercise.Syllabus
	program string // what a user types to run it
}

var instructors = edition{program: "lockstep"}

// StudentMain is [Main] for a student's copy. syllabus is an [exercise.Syllabus] in JSON.
func StudentMain(syllabus []byte) int {
	ed := edition{program: "go tool lockstep"}
	if err := json.Unmarshal(syllabus, &ed.Syllabus); err != nil {
		fmt.Fprintf(os.Stderr, "lockstep: the course's terms are damaged (%v); restore the folder .lockstep with git\n", err)
		return int(errNoVerdict)
	}
	root := newRoot(ed)
	root.Annotations = map[string]string{cobra.CommandDisplayNameAnnotation: ed.program}
	exampleStart := regexp.MustCompile(`(?m)^  lockstep `)
	for _, cmd := range append(root.Commands(), root) {
		cmd.Example = exampleStart.ReplaceAllString(cmd.Example, "  "+ed.program+" ")
	}
	return execute(root)
}

func (ed edition) catalogue() assignments.Catalogue {
	if len(ed.Exercises) == 0 {
		return assignments.BuiltIn()
	}
	return assignments.Catalogue{Exercises: ed.Exercises}
}

// selectExercises is [grader.Select] within the edition, from the current folder.
func (ed edition) selectExercises(dir string, patterns []string) (root string, exercises []exercise.Exercise, err error) {
	cwd, err := os.Getwd()
	if err != nil {
		return "", nil, err
	}
	root, exercises, err = grader.Select(ed.catalogue(), dir, cwd, patterns)
	if unknown, ok := errors.AsType[*assignments.UnknownError](err); ok && len(ed.Exercises) > 0 {
		err = ed.notHandedOut(unknown)
	}
	return root, exercises, err
}

func (ed edition) notHandedOut(unknown *assignments.UnknownError) error {
	guess := ""
	if len(unknown.Guesses) > 0 {
		guess = " did you mean " + strings.Join(unknown.Guesses, " or ") + "?"
	}
	return fmt.Errorf("your course has not handed out %s;%s `git pull` fetches what is new, and `%s list` shows what you have",
		unknown.Pattern, guess, ed.program)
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
