// Package console does the work of the commands that students have too. Each is one function, in a
// file of its name, which takes options and writes what there is to say.
package console

import (
	"encoding/json"
	"fmt"
	"slices"

	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// Edition is what sets a student's copy of the commands apart from the instructor's.
type Edition struct {
	exercise.Syllabus
	sandboxed bool    // whether code is confined where no flag decides
	Program   string  // what a user types to run it
	Course    *string // the value of --course; nil in a student's copy
}

// ForInstructors gives the edition that knows every exercise.
func ForInstructors() Edition {
	return Edition{Program: "lockstep", Course: new(string), sandboxed: true}
}

// ForStudents gives the edition of a student's copy. syllabus is an [exercise.Syllabus] in JSON.
func ForStudents(syllabus []byte) (Edition, error) {
	ed := Edition{Program: "go tool lockstep"}
	if err := json.Unmarshal(syllabus, &ed.Syllabus); err != nil {
		return ed, fmt.Errorf("the course's terms are damaged (%w); restore the folder .lockstep with git", err)
	}
	for i, e := range ed.Exercises {
		ed.Exercises[i].Own = ed.Own[e.ID]
	}
	return ed, nil
}

// settled drops the checks that the course leaves out, so that no score is provisional for them.
func (ed Edition) settled(r report.Report) report.Report {
	for i, e := range r.Exercises {
		e.Checks = slices.DeleteFunc(e.Checks, func(c report.Check) bool { return slices.Contains(ed.Skip, c.Name) })
		e.Provisional = e.Provisional && slices.ContainsFunc(e.Checks, report.Check.Pending)
		r.Exercises[i] = e
	}
	return report.Total(r.Version, r.Seed, r.Exercises)
}
