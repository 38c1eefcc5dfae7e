package config

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"lockstep/internal/spelling"
)

type problem struct {
	line    int // 0: the file as a whole
	message string
}

// reader takes values from the tree and collects what is wrong with them, so that one run shows
// every mistake. Its methods give their fallback for a node that is nil or wrong.
type reader struct{ problems []problem }

func (r *reader) fail(at *node, format string, args ...any) {
	r.problems = append(r.problems, problem{at.line, fmt.Sprintf(format, args...)})
}

func (r *reader) err(file string) error {
	// What the whole file lacks comes last, since a mistake on some line is often the cause.
	rank := func(p problem) int { return cmp.Or(p.line, math.MaxInt) }
	slices.SortStableFunc(r.problems, func(a, b problem) int { return cmp.Compare(rank(a), rank(b)) })
	var errs []error
	for _, p := range slices.Compact(r.problems) {
		where := file
		if p.line > 0 {
			where += ":" + strconv.Itoa(p.line)
		}
		errs = append(errs, fmt.Errorf("%s: %s", where, p.message))
	}
	return errors.Join(errs...)
}

// entries gives the entries of a table whose keys are the user's to choose.
func (r *reader) entries(n *node, example string) []*node {
	if n == nil {
		return nil
	}
	if n.kind != unstable.Table {
		r.fail(n, "%s must be a table, such as %s", n.key, example)
		return nil
	}
	return n.items
}

// table checks that n is a table with only the keys of s.
func (r *reader) table(n *node, s section) {
	for _, entry := range r.entries(n, s.example) {
		if !slices.Contains(s.keys, entry.key) {
			r.fail(entry, "unknown key %q %s; %s", entry.key, s.place, s.fix(entry.key))
		}
	}
}

func (r *reader) text(n *node, fallback string) string {
	switch {
	case n == nil:
	case n.kind == unstable.Table || n.kind == unstable.Array:
		r.fail(n, `%s must be one piece of text: %[1]s = "…"`, n.key)
	case n.kind != unstable.String:
		r.fail(n, "%s must be text; put it in quotes: %q", n.key, n.text)
	case strings.TrimSpace(n.text) == "":
		r.fail(n, "%s is empty; fill it in, or remove it", n.key)
	case strings.ContainsFunc(n.text, func(c rune) bool { return c < ' ' }):
		r.fail(n, `%s holds a control character; in a path, write / in place of \`, n.key)
	default:
		return strings.TrimSpace(n.text)
	}
	return fallback
}

// list gives the elements of an array. A lone value is a list of one.
func (n *node) list() []*node {
	if n == nil {
		return nil
	}
	if n.kind != unstable.Array {
		return []*node{n}
	}
	return n.items
}

// number gives nil unless n is a number from least to most.
func (r *reader) number(n *node, least, most float64) *float64 {
	if n == nil {
		return nil
	}
	value, err := strconv.ParseFloat(strings.ReplaceAll(n.text, "_", ""), 64)
	if whole, wholeErr := strconv.ParseInt(n.text, 0, 64); wholeErr == nil {
		value, err = float64(whole), nil
	}
	switch {
	case err != nil || n.kind != unstable.Integer && n.kind != unstable.Float:
		r.fail(n, "%s must be a plain number, without quotes or a unit", n.key)
	case value >= least && value <= most:
		return &value
	default:
		r.fail(n, "%s must lie between %s and %s, not %s", n.key, plain(least), plain(most), n.text)
	}
	return nil
}

func (r *reader) count(n *node, most float64, fallback int) int {
	value := r.number(n, 0, most)
	if value == nil {
		return fallback
	}
	if *value != math.Trunc(*value) {
		r.fail(n, "%s must be a whole number, such as %s", n.key, plain(math.Ceil(*value)))
	}
	return int(*value)
}

func (r *reader) flag(n *node, fallback bool) bool {
	if n == nil {
		return fallback
	}
	if n.kind != unstable.Bool {
		r.fail(n, "%s must be true or false, without quotes", n.key)
	}
	return n.text == "true"
}

func choice[T ~string](r *reader, n *node, fallback T, choices ...T) T {
	var names []string
	for _, c := range choices {
		names = append(names, string(c))
	}
	if n != nil && n.kind == unstable.Bool {
		r.fail(n, "%s cannot be %s; %s", n.key, n.text, suggest(n.text, names))
		return fallback
	}
	text := r.text(n, "")
	if i := slices.Index(names, strings.ToLower(text)); i >= 0 {
		return choices[i]
	}
	if text != "" {
		r.fail(n, "%s cannot be %q; %s", n.key, text, suggest(text, names))
	}
	return fallback
}

func plain(number float64) string { return strconv.FormatFloat(number, 'f', -1, 64) }

func valueOr(number *float64, fallback float64) float64 {
	if number == nil {
		return fallback
	}
	return *number
}

// suggest names the likeliest of names, or all of them.
func suggest(typed string, names []string) string {
	if guesses := spelling.NearestOf(typed, names); len(guesses) > 0 {
		return `did you mean "` + strings.Join(guesses, `" or "`) + `"?`
	}
	return `the choices are "` + strings.Join(names, `", "`) + `"`
}
