package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"slices"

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

func (ed edition) catalogue() []exercise.Exercise {
	if len(ed.Exercises) == 0 {
		return assignments.All()
	}
	return ed.Exercises
}

// offered gives those of some exercises that are in the edition, under its terms.
func (ed edition) offered(exercises []exercise.Exercise) []exercise.Exercise {
	return slices.DeleteFunc(slices.Clone(ed.catalogue()), func(own exercise.Exercise) bool {
		return !slices.ContainsFunc(exercises, func(e exercise.Exercise) bool { return e.ID == own.ID })
	})
}

// selectExercises is [grader.Select] within the edition, from the current folder.
func (ed edition) selectExercises(dir string, patterns []string) (root string, exercises []exercise.Exercise, err error) {
	cwd, err := os.Getwd()
	if err != nil {
		return "", nil, err
	}
	if root, exercises, err = grader.Select(dir, cwd, patterns); err != nil {
		return "", nil, err
	}
	for _, pattern := range patterns {
		if _, named, err := grader.Select(dir, cwd, []string{pattern}); err == nil && len(ed.offered(named)) == 0 {
			return "", nil, ed.notHandedOut(pattern)
		}
	}
	if len(ed.offered(exercises)) == 0 {
		return "", nil, ed.notHandedOut(exercises[0].ID)
	}
	return root, ed.offered(exercises), nil
}

func (ed edition) notHandedOut(name string) error {
	return fmt.Errorf("your course has not handed out %s; `git pull` fetches what is new, and `%s list` shows what you have",
		name, ed.program)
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
