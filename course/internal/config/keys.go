package config

import (
	"fmt"
	"slices"
	"strings"
)

// section is one kind of table in the course file.
type section struct {
	place, example string
	keys           []string
}

var (
	courseKeys = section{"at the top, above the first [heading]", "", []string{
		"name", "timezone", "roster", "github_names", "encoding", "reference", "database", "slip_days",
		"grace_minutes", "late", "counts", "drop_lowest", "effort", "skip", "github", "assignment",
	}}
	githubKeys = section{"under [github]", `[github] with org = "…" below it`, []string{
		"org", "api", "prefix", "staff", "actions", "app_id", "app_key", "writes_per_hour",
	}}
	assignmentKeys = section{"under [[assignment]]", `[[assignment]] with id = "mutex" below it`, []string{
		"id", "title", "exercises", "points", "release", "due", "grace_minutes", "late", "counts", "max_slip_days", "exercise",
		"manual", "weight", "bonus", "droppable", "teams", "section",
	}}
	sectionKeys = section{`under [assignment.section."NAME"]`, `[assignment.section."A"] with due = "2027-03-30" below it`, []string{
		"due",
	}}
	manualKeys = section{"under [[assignment.manual]]", `[[assignment.manual]] with name = "proof" and points = 5 below it`, []string{
		"name", "points", "bonus", "deductions",
	}}
	deductionKeys = section{"in a deduction", `{ reason = "no base case", points = 1 }`, []string{
		"reason", "points",
	}}
	lateKeys = section{"in late = { … }", "late = { percent_per_day = 10, max_days = 3 }", []string{
		"percent_per_day", "max_days",
	}}
	exerciseKeys = section{"under [assignment.exercise.NAME]", "{ points = 20 }", []string{
		"points", "sequential", "safety", "promise",
	}}
	promiseKeys = section{"in promise.NAME = { … }", "{ points = 2, threshold = 300 }", []string{
		"points", "threshold",
	}}
)

// synonyms are what people call a key when they write from memory.
var synonyms = map[string]string{
	"deadline": "due", "start": "release", "open": "release", "zone": "timezone", "tz": "timezone",
	"students": "roster", "gradebook": "database", "db": "database", "late_days": "slip_days",
	"penalty": "percent_per_day", "late_penalty": "late", "days": "max_days", "bound": "threshold",
	"max_points": "points", "max_score": "points", "weight": "points", "name": "title", "title": "name",
	"url": "api", "base_url": "api", "course": "name", "charset": "encoding", "drop": "drop_lowest", "rubric": "deductions",
	"text": "reason", "comment": "reason", "extra_credit": "bonus", "groups": "teams", "group": "teams", "pairs": "teams",
}

// fix says what to do about a key that s lacks.
func (s section) fix(key string) string {
	switch key {
	case "seed":
		return "the grading seed is made once and kept in the gradebook, so remove this line"
	case "token":
		return "a token belongs in the environment, never in this file"
	}
	if key == "slip_days" && slices.Contains(s.keys, "max_slip_days") {
		return "it belongs " + courseKeys.place + `; to limit them for one assignment, use "max_slip_days"`
	}
	if synonym := synonyms[strings.ToLower(key)]; slices.Contains(s.keys, synonym) {
		return fmt.Sprintf("did you mean %q?", synonym)
	}
	for _, other := range []section{courseKeys, githubKeys, assignmentKeys, lateKeys, exerciseKeys, promiseKeys, manualKeys} {
		if slices.Contains(other.keys, key) {
			return "it belongs " + other.place
		}
	}
	return suggest(key, s.keys)
}
