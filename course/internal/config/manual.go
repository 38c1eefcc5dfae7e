package config

import (
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"lockstep/internal/exercise"
)

// Item is a part of an assignment that staff mark by hand.
type Item struct {
	Name       string
	Points     float64
	Bonus      bool // its points add to the score, and not to what the assignment is worth
	Deductions []Deduction
}

// Deduction is a usual reason to take points off an item.
type Deduction struct {
	Reason string  `json:"reason"`
	Points float64 `json:"points"`
}

// Item finds a manual item by its name, in any case.
func (a Assignment) Item(name string) (Item, bool) {
	if i := slices.IndexFunc(a.Manual, func(item Item) bool { return strings.EqualFold(item.Name, name) }); i >= 0 {
		return a.Manual[i], true
	}
	return Item{}, false
}

func (r *reader) manual(tables *node, a *Assignment) {
	for _, n := range tables.list() {
		if r.table(n, manualKeys); n.kind != unstable.Table {
			continue
		}
		item := Item{Name: r.text(n.get("name"), ""), Points: r.points(n, "manual item", mostPoints), Bonus: r.flag(n.get("bonus"), false)}
		if n.get("name") == nil {
			r.fail(n, `this manual item has no name; add one, such as name = "proof"`)
		} else if _, taken := a.Item(item.Name); taken && item.Name != "" {
			r.fail(n.get("name"), "the assignment %q has two manual items called %q; give each its own name", a.ID, item.Name)
		}
		for _, d := range n.get("deductions").list() {
			r.deduction(d, &item)
		}
		a.Manual = append(a.Manual, item)
	}
}

func (r *reader) deduction(n *node, item *Item) {
	if r.table(n, deductionKeys); n.kind != unstable.Table {
		return
	}
	most := item.Points
	if most == 0 { // that has been reported
		most = mostPoints
	}
	d := Deduction{Reason: r.text(n.get("reason"), ""), Points: r.points(n, "deduction", most)}
	if n.get("reason") == nil {
		r.fail(n, "this deduction has no reason; write it as %s", deductionKeys.example)
	} else if d.Reason != "" && slices.ContainsFunc(item.Deductions, func(other Deduction) bool { return strings.EqualFold(other.Reason, d.Reason) }) {
		r.fail(n.get("reason"), "%q is listed twice; remove one", d.Reason)
	}
	item.Deductions = append(item.Deductions, d)
}

// points reads the points that a table must have.
func (r *reader) points(table *node, what string, most float64) float64 {
	if table.get("points") == nil {
		r.fail(table, "this %s has no points; add them, such as points = 1", what)
	}
	return exercise.Round(valueOr(r.number(table.get("points"), 0.01, most), 0))
}
