package handout

import (
	"bytes"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"lockstep/assignments"
	"lockstep/course/internal/config"
	"lockstep/grader/install"
	"lockstep/internal/exercise"
)

// adaptPages makes the handouts and the manual true of a student's repository.
func (f Files) adaptPages(course *config.Course, exercises []exercise.Exercise) {
	for _, e := range course.Catalogue.Exercises {
		name := path.Join(e.Assignment(), assignments.HandoutFile)
		if f[name] == nil && !among(exercises)(e) {
			name = path.Join(Checker, assignments.Folder, name) // which has the warm-up in any case
		}
		text := f[name]
		if _, described := assignments.Section(string(text), e); described || among(exercises)(e) {
			f[name] = []byte(assignments.Restate(string(text), e, termsOf(course, exercises, e.ID)))
		}
	}
	install.AdaptPages(f)
}

func termsOf(course *config.Course, exercises []exercise.Exercise, id string) string {
	i := slices.IndexFunc(exercises, func(e exercise.Exercise) bool { return e.ID == id })
	if i < 0 {
		return "**This exercise is not handed out**, and has no starter here.\n"
	}
	terms := []string{assignments.Terms(exercises[i])}
	if e := exercises[i]; !e.ByTests() && !e.WantsSchedule {
		terms = append(terms, binding(course.Catalogue.Files, e))
	}
	for _, check := range exercises[i].Checks() {
		if slices.Contains(course.Skip, check) {
			terms = append(terms, fmt.Sprintf("This course does not run `%s`, which keeps its points.\n", check))
		}
	}
	return strings.Join(terms, "\n")
}

// binding says how a student's test joins the solution to its family.
func binding(catalogue fs.FS, e exercise.Exercise) string {
	constructor := "New"
	for _, name := range assignments.GoFiles(catalogue, path.Join(assignments.Folder, e.ID)) {
		text, _ := fs.ReadFile(catalogue, name) // it is in memory
		if match := genericNew.FindSubmatch(text); match != nil {
			constructor = "New[" + strings.Repeat("int, ", bytes.Count(match[1], []byte(","))) + "int]"
		}
	}
	call := fmt.Sprintf("%s.Bind(%s)", e.Family, constructor)
	if options := string(e.Options); options != "{}" && options != "" {
		call += ".Given(`" + options + "`)"
	}
	return fmt.Sprintf("**For [a scenario of your own](../../docs/library.md#a-scenario-for-an-exercise):** import `lockstep/families/%s`, and use `` %s ``.\n",
		e.Family, call)
}

var genericNew = regexp.MustCompile(`(?m)^func New\[([^\]]*)\]`)
