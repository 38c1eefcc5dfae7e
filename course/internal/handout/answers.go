package handout

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"lockstep/course/internal/answers"
	"lockstep/course/internal/config"
	"lockstep/internal/exercise"
)

// byHand is an assignment in the README's table of manual items. Its text is Markdown.
type byHand struct{ Name, Items, File string }

// addAnswers gives each assignment with manual items a template, unless the course has its own.
func (f Files) addAnswers(course *config.Course, given []exercise.Exercise) (rows []byHand) {
	for _, a := range course.Assignments {
		if len(a.Manual) == 0 || !slices.ContainsFunc(a.Exercises, among(given)) {
			continue
		}
		name := path.Join(a.ID, answers.File)
		if f[name] == nil {
			f[name] = answers.Template(a)
		}
		var items []string
		for _, item := range a.Manual {
			kind := ""
			if item.Bonus {
				kind = ", a bonus"
			}
			items = append(items, fmt.Sprintf("%s (%v%s)", escaped(item.Name), item.Points, kind))
		}
		rows = append(rows, byHand{escaped(a.ID), strings.Join(items, ", "), fmt.Sprintf("[`%s`](%[1]s)", name)})
	}
	return rows
}
