package course

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"path"
	"slices"
	"strings"
	"time"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/triage"
	"lockstep/grader/render"
	"lockstep/internal/english"
	"lockstep/internal/tty"
)

// CaseOptions is how unread, assign and dismiss pick unread work.
type CaseOptions struct {
	Students, Assignments []string
	All                   bool
}

func (c *class) scope(assignments, students []string) (s triage.Scope, err error) {
	s = triage.Scope{Course: c.Course, Everybody: len(students) == 0}
	if s.Assignments, err = c.assignments(assignments); err != nil {
		return s, err
	}
	named, err := c.students(students)
	s.Students = studentIDs(named)
	return s, err
}

// cases gives the unread work that is named, or without names, all of it.
func (c *class) cases(ctx context.Context, names []string, opts CaseOptions) (cases []triage.Case, err error) {
	scope, err := c.scope(opts.Assignments, opts.Students)
	if err != nil {
		return nil, err
	}
	if err := c.Book.View(ctx, func(l *gradebook.Ledger) error { cases = scope.Cases(l); return nil }); err != nil || len(names) == 0 {
		return cases, err
	}
	return triage.Named(cases, names)
}

// casesToSettle gives the unread work that is named and has no ruling, or with --all, all that is open.
func (c *class) casesToSettle(ctx context.Context, names []string, opts CaseOptions, wanted func(triage.Case) bool) ([]triage.Case, error) {
	if opts.All == (len(names) > 0) {
		return nil, errors.New("give either the codes that `lockstep unread` lists, or --all")
	}
	cases, err := c.cases(ctx, names, opts)
	if cases = slices.DeleteFunc(cases, func(u triage.Case) bool { return !wanted(u) }); err == nil && len(cases) == 0 {
		err = errors.New("no such unread work waits for this; `lockstep unread --all` shows where each stands")
	}
	return cases, err
}

// UnreadOptions are the flags of unread.
type UnreadOptions struct {
	Place
	CaseOptions
	JSON bool
}

// Unread lists what was handed in and could not be read.
func Unread(ctx context.Context, out io.Writer, names []string, opts UnreadOptions) error {
	c, err := opts.openToRead(ctx)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	cases, err := c.cases(ctx, names, opts.CaseOptions)
	if err != nil {
		return err
	}
	cases = slices.DeleteFunc(cases, func(u triage.Case) bool { return len(names) == 0 && !opts.All && !u.Open() })
	switch {
	case opts.JSON:
		return render.WriteJSON(out, c.unreadData(cases))
	case len(cases) == 0:
		fmt.Fprintln(out, "No unread work waits for you.")
		return nil
	}
	table := tty.NewTable(out)
	table.Row("code", "student", "might be", "handed in", "state", "what")
	for _, u := range cases {
		exercises, at, state := u.Exercises[0], c.Format(u.At), u.State()
		if len(u.Exercises) > 1 {
			exercises = fmt.Sprintf("%d of %s", len(u.Exercises), u.Assignment)
		}
		if u.Undated {
			at = "?"
		}
		if u.For == "" && u.Open() {
			state += ", holds " + english.Count(len(u.Holding), "total")
		}
		table.Row(u.Code, cmp.Or(u.For, "?"), exercises, at, state, u.Name+": "+u.Reason)
	}
	if table.Flush(); len(names) == 0 {
		return nil
	}
	for _, piece := range triage.Pieces(cases) {
		if err := c.printKept(ctx, out, piece[0]); err != nil {
			return err
		}
	}
	return nil
}

func (c *class) printKept(ctx context.Context, out io.Writer, u triage.Case) error {
	fmt.Fprintf(out, "\n%s came from %s\n", u.Code, tty.Line(strings.TrimSpace(u.Origin+" "+u.Commit)))
	if u.Source == "" {
		return nil
	}
	source, err := c.Book.Source(ctx, u.Source)
	for _, name := range slices.Sorted(maps.Keys(source.Files)) {
		fmt.Fprintf(out, "\n-- %s --\n", tty.Line(path.Base(name)))
		for line := range strings.Lines(string(source.Files[name])) {
			fmt.Fprintln(out, tty.Clean(strings.TrimRight(line, "\r\n")))
		}
	}
	return err
}

// unreadRow is a case as JSON. Its fields are a contract: they may be added to, never changed.
type unreadRow struct {
	Code       string               `json:"code"`
	Student    string               `json:"student,omitempty"`
	Assignment string               `json:"assignment"`
	Exercises  []string             `json:"exercises"`
	Kind       gradebook.UnreadKind `json:"kind"`
	Name       string               `json:"name"`
	Reason     string               `json:"reason"`
	Origin     string               `json:"origin"`
	Commit     string               `json:"commit,omitempty"`
	At         time.Time            `json:"at,omitzero"`
	State      string               `json:"state"`
	Holds      []string             `json:"holds,omitempty"`
}

func (c *class) unreadData(cases []triage.Case) []unreadRow {
	rows := make([]unreadRow, len(cases))
	for i, u := range cases {
		rows[i] = unreadRow{u.Code, u.For, u.Assignment, u.Exercises, u.Kind, u.Name, u.Reason, u.Origin, u.Commit, time.Time{}, u.State(), u.Holding}
		if !u.Undated {
			rows[i].At = u.At.In(c.Zone)
		}
	}
	return rows
}
