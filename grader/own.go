package grader

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"lockstep/assignments"
	"lockstep/grader/internal/source"
	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// A mistake in a course's own exercise is the instructor's to mend. So it ends grading with an error
// that names its file and line, and never with a finding.

// Vet runs the starter of each exercise that a course has changed or added. Its verdict does not
// matter, only that it comes to one.
func Vet(ctx context.Context, exercises []exercise.Exercise) error {
	own := slices.DeleteFunc(slices.Clone(exercises), func(e exercise.Exercise) bool { return len(e.Own) == 0 })
	if len(own) == 0 {
		return nil
	}
	session, err := Open(ctx)
	if err != nil {
		return err
	}
	defer session.Close()
	var mistakes []error
	for _, e := range own {
		starter := session.Load(ctx, source.Starters(e.Own), e)
		if err = starter.problem; e.ByTests() {
			err = starter.Compile(ctx)
		} else if err == nil {
			first := e.Checks()[slices.Index(e.Checks(), exercise.Rules)+1]
			_, err = starter.run(ctx, Settings{Seed: 1, Effort: 0.01}, first)
		}
		if fault, ok := errors.AsType[*source.Fault](err); ok {
			err = fmt.Errorf("%s/%s", assignments.Folder, fault.Error())
		}
		if err != nil {
			mistakes = append(mistakes, fmt.Errorf("%s cannot be handed out: %w", e.ID, err))
		}
	}
	return errors.Join(mistakes...)
}

// familyMayImport lists the folders of ours that a family may build on. The rest can change in any release.
var familyMayImport = []string{"checker", "stress", "hardware", assignments.FamiliesFolder, "assignments/kit"}

// checkFamily refuses what the compiler would accept in a course's family, or explain badly.
func checkFamily(e exercise.Exercise) error {
	files := e.Own.In(assignments.FamiliesFolder)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		for _, imported := range assignments.Imports(files[name]) {
			first, rest, _ := strings.Cut(imported.Path, "/")
			allowed := func(dir string) bool { return strings.HasPrefix(rest+"/", dir+"/") }
			if strings.Contains(first, ".") || first == "C" || first == "lockstep" && !slices.ContainsFunc(familyMayImport, allowed) {
				return fmt.Errorf("%s:%d: a family cannot import %q, but only the standard library and lockstep/%s",
					name, imported.Line, imported.Path, strings.Join(familyMayImport, ", "))
			}
		}
	}
	return nil
}

// familysPanic gives an error if a check reports a panic with none of the submission's code under
// way. The engines report a family's other panics themselves, so this one came from making the object.
func familysPanic(e exercise.Exercise, check report.Check) error {
	files := e.Own.In(assignments.FamiliesFolder)
	i := slices.IndexFunc(check.Findings(), func(f *report.Finding) bool { return f.Kind == report.KindPanic && f.File == "" })
	if i < 0 || len(files) == 0 {
		return nil
	}
	place := path.Join(assignments.FamiliesFolder, e.Family)
	for name, text := range files.In(place) {
		if before, _, found := strings.Cut(string(text), "\nfunc Bind"); found {
			place = fmt.Sprintf("%s:%d", name, strings.Count(before, "\n")+2)
		}
	}
	return fmt.Errorf("the code that Bind gives the checker (%s) broke down outside the submission: %s", place, check.Findings()[i].Message)
}

var (
	familyLine = regexp.MustCompile(`(` + assignments.FamiliesFolder + `/[\w/.-]+\.go):\d+`)
	// The compiler gives a column, and a crash's stack does not.
	gluingError = regexp.MustCompile(`child/main\.go:\d+:\d+`)
	// A promise's name, or else any key.
	definingLine = regexp.MustCompile(`^\s*(?:name\s*=\s*["']([^"']+)|(\w+)\s*=)`)
)

// locateMistake starts an error with the line of a course's own that it points to, if there is one.
func locateMistake(e exercise.Exercise, err error) error {
	if _, students := errors.AsType[*source.Fault](err); err == nil || students {
		return err
	}
	text := err.Error()
	at := func(place string) error {
		return fmt.Errorf("%s: a mistake in the course's exercise, and no fault of the submission: %w", place, err)
	}
	for _, match := range familyLine.FindAllStringSubmatch(text, -1) {
		if e.Own[match[1]] != nil {
			return at(match[0])
		}
	}
	if promises := e.PromisesOf(exercise.Bench); errors.Is(err, errNoWorkload) && len(promises) > 0 {
		text = strconv.Quote(string(promises[0].Property))
	}
	file := path.Join(assignments.Folder, e.ID, assignments.DefinitionFile)
	misfit := gluingError.MatchString(text)
	if misfit {
		err = fmt.Errorf("the starter in %s does not fit %s/%s: %w", path.Dir(file), assignments.FamiliesFolder, e.Family, err)
	}
	for i, line := range strings.Split(string(e.Own[file]), "\n") {
		match := definingLine.FindStringSubmatch(line)
		if match != nil && (misfit && match[2] == "family" || !misfit && strings.Contains(text, `"`+match[1]+match[2])) {
			return at(fmt.Sprintf("%s:%d", file, i+1))
		}
	}
	return err
}
