package course

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/owners"
	"lockstep/internal/tty"
)

// RenameOptions are the flags of rename.
type RenameOptions struct {
	Place
	By        string
	All, Keep bool
}

func (o RenameOptions) asked(args []string) ([]owners.Change, error) {
	if o.All && len(args) == 0 {
		return nil, nil
	}
	if o.Keep {
		args = append(slices.Clip(args), "")
	}
	if o.All || len(args) != 3 || args[0] != string(gradebook.OfStudent) && args[0] != string(gradebook.OfAssignment) {
		return nil, errors.New("write it as: lockstep rename student|assignment OLD NEW, with --keep in place of NEW, or with --all in place of all three")
	}
	c := owners.Change{Kind: gradebook.Kind(args[0]), Old: args[1], New: strings.TrimSpace(args[2])}
	switch {
	case c.Old == c.New:
		return nil, errors.New("the two ids are the same")
	case c.New == "" && !o.Keep, c.New != tty.Line(c.New), c.Kind == gradebook.OfAssignment && strings.Contains(c.Old+c.New, "/"):
		return nil, fmt.Errorf("%q cannot become %q; give two ids of the %s", c.Old, c.New, c.Kind)
	}
	return []owners.Change{c}, nil
}

// Rename carries records over to a new id. Its args are the kind of id, the old id and the new.
func Rename(ctx context.Context, out io.Writer, args []string, opts RenameOptions) error {
	changes, err := opts.asked(args)
	if err != nil {
		return err
	}
	c, err := opts.read()
	if err != nil {
		return err
	}
	if err := c.openBook(ctx, gradebook.Open); err != nil {
		return err
	}
	defer c.Book.Close()
	register, err := owners.Read(ctx, c.Book, c.Course, c.Students)
	if err != nil {
		return err
	}
	for _, noticed := range register.Changes {
		if opts.Keep {
			noticed.New = ""
		}
		if opts.All && (opts.Keep || noticed.New != "") {
			changes = append(changes, noticed)
		}
	}
	if err := register.Rename(ctx, changes, whoIs(opts.By)); err != nil {
		return err
	}
	for _, change := range changes {
		text := fmt.Sprintf("The records of the %s %s are now those of %s.", change.Kind, change.Old, change.New)
		if change.New == "" {
			text = fmt.Sprintf("The records of the %s %s stay where they are.", change.Kind, change.Old)
		} else if !register.Listed(change.Kind, change.New) {
			text += " The course does not have that id yet."
		}
		fmt.Fprintln(out, tty.Line(text))
	}
	if !opts.All {
		return nil
	}
	if len(register.Changes) == 0 {
		fmt.Fprintln(out, "No id seems to have changed.")
	}
	return c.checkIDs(ctx)
}
