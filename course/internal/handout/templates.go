package handout

import (
	"bytes"
	"embed"
	"slices"
	"strings"
	"text/template"

	"lockstep/course/internal/config"
	"lockstep/internal/exercise"
)

//go:embed templates
var templateFiles embed.FS

// Workflows have braces of their own.
var templates = template.Must(template.New("").Delims("<%", "%>").ParseFS(templateFiles, "templates/*"))

// overview is what the templates say of a course.
type overview struct {
	Name            string
	OnPush, Actions bool
	Assignments     []row
	First           string // an exercise, for examples
}

type row struct {
	ID, Exercises, Due string
	Points             float64
}

func (f Files) addTemplates(course *config.Course, exercises []exercise.Exercise) error {
	data := overview{Name: course.Name, Actions: course.GitHub.Actions != config.Off, First: exercises[0].ID}
	data.OnPush = data.Actions && course.GitHub.Actions != config.Manual
	for _, a := range course.Assignments {
		a.Exercises = slices.DeleteFunc(slices.Clone(exercises), func(e exercise.Exercise) bool { return e.Assignment() != a.ID })
		if len(a.Exercises) > 0 {
			data.Assignments = append(data.Assignments, rowOf(course, a))
		}
	}
	sources := map[string]string{"README.md": "README.md", ".gitignore": "gitignore", ".gitattributes": "gitattributes"}
	if data.Actions {
		sources[Workflow] = "workflow.yml"
	}
	for name, source := range sources {
		var text bytes.Buffer
		if err := templates.ExecuteTemplate(&text, source, data); err != nil {
			return err
		}
		f[name] = text.Bytes()
	}
	return nil
}

func rowOf(course *config.Course, a config.Assignment) row {
	var names []string
	for _, e := range a.Exercises {
		names = append(names, "`"+e.Package()+"`")
	}
	r := row{ID: a.ID, Exercises: strings.Join(names, ", "), Points: a.MaxPoints(), Due: "not set"}
	if !a.Due.IsZero() {
		r.Due = course.Format(a.Due)
	}
	return r
}
