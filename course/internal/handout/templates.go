package handout

import (
	"bytes"
	"embed"
	"slices"
	"text/template"

	"lockstep/course/internal/config"
	"lockstep/grader/work"
	"lockstep/internal/english"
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
	Pushes          bool // work is handed in on GitHub
	Assignments     []row
	Dated           bool   // some assignment has a due date
	SlipDays        string // for the term; "" if there are none
	First           string // an exercise, for examples
	Teams           bool   // some assignment is done in teams
	ByHand          []byHand
	MostMB          int // of a written answer
}

func (f Files) addTemplates(course *config.Course, exercises []exercise.Exercise) error {
	data := overview{Name: course.Name, Actions: course.GitHub.Actions != config.Off, First: exercises[0].ID, Pushes: course.GitHub.Org != ""}
	data.OnPush = data.Actions && course.GitHub.Actions != config.Manual
	data.Assignments = schedule(course, exercises)
	data.ByHand, data.MostMB = f.addAnswers(course, exercises), work.MaxAnswerBytes>>20
	data.Dated = slices.ContainsFunc(course.Assignments, func(a config.Assignment) bool { return len(a.Dues()) > 0 })
	data.Teams = course.HasTeams()
	if course.SlipDays > 0 {
		data.SlipDays = english.Count(course.SlipDays, "slip day")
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
