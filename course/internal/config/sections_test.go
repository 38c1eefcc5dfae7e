package config

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const withSections = "name = 'x'\n[[assignment]]\nid = 'warmup'\nrelease = '2027-02-01'\ndue = '2027-03-01'\n"

func TestAStudentHasTheDateOfTheirLastSection(t *testing.T) {
	c, err := decode(File, []byte(withSections+"section.'Lab 01'.due = '2027-03-02'\nsection.'Lab 10'.due = '2027-03-03'\nsection.'Sat and Sun'.due = '2027-02-27'\n"))
	require.NoError(t, err)
	for cell, day := range map[string]int{
		"Lab 01": 2, "lab1": 2, "Lab 10": 3, "Lab 100": 1, "": 1, "sat and sun": 27, "Lecture and Lab 1": 2, "Lab 10, Lab 1, and Lecture": 3,
	} {
		assert.Equal(t, day, c.Assignments[0].DueIn(cell).Day(), cell)
	}
}

func TestAMistakeInASectionIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		"[assignment.section.A]\ndeu = '2027-03-02'":         `:7: unknown key "deu" under [assignment.section."NAME"]; the choices are "due"`,
		"[assignment.section.A]\ndue = '2026-03-02'":         "is before release",
		"[assignment.section.A]\n[assignment.section.a]":     "listed twice",
		"[[assignment.section]]\nname = 'A'":                 "section must be a table",
		"section.A = '2027-03-02'":                           "A must be a table",
		"[assignment.sections.A]\ndue = '2027-03-02'":        `did you mean "section"`,
		"[[assignment]]\nid = 'mutex'\nsection = { A = {} }": "neither the section",
	} {
		_, err := decode(File, []byte(withSections+text+"\n"))
		assert.ErrorContains(t, err, want)
	}
}
