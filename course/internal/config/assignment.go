package config

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"lockstep/assignments"
	"lockstep/internal/exercise"
)

func (r *reader) assignments(root *node, c *Course) {
	tables := root.get("assignment").list()
	if len(tables) == 0 {
		r.fail(root, "the course has no assignment; add %s", assignmentKeys.example)
	}
	defaults := r.policy(root, policy{counts: Best, maxDays: -1})
	ids, titles, owners := map[string]int{}, map[string]int{}, map[string]string{}
	for _, n := range tables {
		a := r.assignment(n, c)
		r.policy(n, defaults).apply(&a)
		if a.ID == "" {
			continue
		}
		id, title := strings.ToLower(a.ID), strings.ToLower(a.Title)
		if line, taken := ids[id]; taken {
			r.fail(n.get("id"), "the assignment on line %d has the id %q too; give each its own", line, a.ID)
			continue
		}
		if line, taken := titles[title]; taken {
			r.fail(cmp.Or(n.get("title"), n), "the assignment on line %d has the title %q too; give each its own", line, a.Title)
		}
		ids[id], titles[title] = n.line, n.line
		for _, e := range a.Exercises {
			if owner, taken := owners[e.ID]; taken {
				r.fail(cmp.Or(n.get("exercises"), n.get("id")),
					"%s is already in the assignment %q, and may be in only one; list each assignment's own exercises", e.ID, owner)
			}
			owners[e.ID], c.references[e.ID] = a.ID, assignments.OwnReference(c.Dir, e.ID)
		}
		c.Assignments = append(c.Assignments, a)
	}
}

func (r *reader) assignment(n *node, c *Course) Assignment {
	r.table(n, assignmentKeys)
	a := Assignment{ID: r.name(n.get("id"), "mutex")}
	if n.kind == unstable.Table && n.get("id") == nil {
		r.fail(n, `this assignment has no id; add one, such as id = "mutex"`)
	}
	a.Title = r.text(n.get("title"), a.ID)
	a.Release = r.time(n.get("release"), c.ParseTime)
	a.Due = r.time(n.get("due"), c.ParseDeadline)
	if !a.Due.IsZero() && a.Due.Before(a.Release) {
		r.fail(n.get("due"), "due (%s) is before release (%s); check the year and the month of both", c.Format(a.Due), c.Format(a.Release))
	}
	if limit := n.get("max_slip_days"); limit != nil {
		a.MaxSlipDays = new(r.count(limit, mostDays, 0))
	}
	known := len(r.problems)
	if a.ID != "" {
		a.Exercises = r.exercises(n, a.ID, c.Catalogue)
	}
	if len(a.Exercises) > 0 && len(r.problems) == known {
		r.terms(n, &a)
	}
	r.manual(n.get("manual"), &a)
	a.Weight = r.number(n.get("weight"), 0, mostPoints)
	a.Bonus, a.Droppable = r.flag(n.get("bonus"), false), r.flag(n.get("droppable"), true)
	a.Teams = r.flag(n.get("teams"), false)
	r.sections(n.get("section"), c, &a)
	return a
}

func (r *reader) exercises(n *node, id string, catalogue assignments.Catalogue) (exercises []exercise.Exercise) {
	listed := n.get("exercises")
	if listed == nil {
		exercises, err := catalogue.Match(id)
		if err != nil {
			r.fail(n.get("id"), "%v (An id of your own needs exercises = [\"…\"], or an exercise that `lockstep new` starts.)", err)
		}
		return exercises
	}
	if len(listed.list()) == 0 {
		r.fail(listed, "exercises is empty; list some, or remove it to set the whole assignment")
	}
	for _, item := range listed.list() {
		name := r.text(item, "")
		if name == "" {
			continue
		}
		if index(catalogue.Exercises, id+"/"+name) >= 0 {
			name = id + "/" + name
		}
		matches, err := catalogue.Match(name)
		if err != nil {
			r.fail(item, "%v", err)
		}
		for _, e := range matches {
			if index(exercises, e.ID) >= 0 {
				r.fail(item, "%s is listed twice; remove one", e.ID)
			}
			exercises = append(exercises, e)
		}
	}
	return exercises
}

func index(exercises []exercise.Exercise, id string) int {
	return slices.IndexFunc(exercises, func(e exercise.Exercise) bool { return e.ID == id })
}
