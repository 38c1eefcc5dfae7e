package dashboard

import (
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"lockstep/course/internal/handout"
	"lockstep/course/internal/roster"
)

func firstWords(page string) string {
	var first []string
	for _, row := range rows(page) {
		first = append(first, strings.Fields(row)[0])
	}
	return strings.Join(first, " ")
}

func TestNamesAreFoundAsPeopleTypeThem(t *testing.T) {
	s := newSchool(t, 1, []roster.Student{
		{ID: "s10", Name: "Łukasz Żółć", GitHub: "Wolf"}, {ID: "s9", Name: "Søren O’Neil", Email: "so@uni.example"}, {ID: "100", Name: "Mia Wolf-Strauß"},
		{ID: "20", Name: "Işık Đặng"}, {ID: "003", Name: "王 芳"},
	}...)
	for typed, want := range map[string]string{
		"lukasz": "Łukasz", "ŁUKASZ": "Łukasz", "Zolc, Lukasz": "Łukasz", "zolc,lukasz": "Łukasz", "@wolf": "Łukasz", "wolf": "Łukasz Mia",
		"soren o'neil": "Søren", "oneil": "Søren", "Søren <so@uni.example>": "Søren", "strauss": "Mia", "isik dang": "Işık", "王，芳": "王", "@mia": "",
	} {
		assert.Equal(t, want, firstWords(s.get("./?q="+url.QueryEscape(typed))), typed)
	}
	assert.Equal(t, "Işık Łukasz Mia Søren 王", firstWords(s.get("./")))
	assert.Equal(t, "王 Işık Mia Søren Łukasz", firstWords(s.get("./?sort=id")))
}

func TestColumnsOfOneNameAreToldApart(t *testing.T) {
	s := newSchool(t, len(handout.Catalogue().Assignments), roster.Student{ID: "1"})
	s.course.Assignments[0].Manual, s.course.Assignments[1].Manual = manual, manual[:1]
	page := words(s.get("./"))
	for _, heading := range []string{"queues/ lockfree", "lists/ lockfree", "skiplists/ lockfree", "warmup: proof style peterson", "mutex: proof"} {
		assert.Contains(t, page, heading)
	}
	assert.NotContains(t, words(s.get("./?assignment=queues")), "queues/")
}
