package course

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/owners"
	"lockstep/internal/tty"
)

type renameOptions struct {
	place
	by        string
	all, keep bool
}

func newRenameCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "rename student|assignment OLD NEW",
		Short: "Carry records over to a new id",
		Long: `Rename carries all records of a student or an assignment over to a new id: work, decisions,
final totals, and the repository on GitHub. It edits neither the roster nor the course file, and
never merges the records of two ids.

Other commands refuse a course in which an id seems to have changed, until this has settled it.`,
		Example: `  lockstep rename student 0001 1
  lockstep rename assignment mutex lab1
  lockstep rename --all
  lockstep rename student 0007 --keep`,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var opts renameOptions
	opts.addFlags(cmd)
	addByFlag(cmd, &opts.by)
	cmd.Flags().BoolVar(&opts.all, "all", false, "take every change of id that has been noticed")
	cmd.Flags().BoolVar(&opts.keep, "keep", false, "leave the records under the old id, since it is no renaming")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		asked, err := opts.asked(args)
		if err != nil {
			return err
		}
		return rename(cmd.Context(), cmd.OutOrStdout(), asked, opts)
	}
	return cmd
}

func (o renameOptions) asked(args []string) ([]owners.Change, error) {
	if o.all && len(args) == 0 {
		return nil, nil
	}
	if o.keep {
		args = append(slices.Clip(args), "")
	}
	if o.all || len(args) != 3 || args[0] != string(gradebook.OfStudent) && args[0] != string(gradebook.OfAssignment) {
		return nil, errors.New("write it as: lockstep rename student|assignment OLD NEW, with --keep in place of NEW, or with --all in place of all three")
	}
	c := owners.Change{Kind: gradebook.Kind(args[0]), Old: args[1], New: strings.TrimSpace(args[2])}
	switch {
	case c.Old == c.New:
		return nil, errors.New("the two ids are the same")
	case c.New == "" && !o.keep, c.New != tty.Line(c.New), c.Kind == gradebook.OfAssignment && strings.Contains(c.Old+c.New, "/"):
		return nil, fmt.Errorf("%q cannot become %q; give two ids of the %s", c.Old, c.New, c.Kind)
	}
	return []owners.Change{c}, nil
}

func rename(ctx context.Context, out io.Writer, changes []owners.Change, opts renameOptions) error {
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
		if opts.keep {
			noticed.New = ""
		}
		if opts.all && (opts.keep || noticed.New != "") {
			changes = append(changes, noticed)
		}
	}
	if err := register.Rename(ctx, changes, whoIs(opts.by)); err != nil {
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
	if !opts.all {
		return nil
	}
	if len(register.Changes) == 0 {
		fmt.Fprintln(out, "No id seems to have changed.")
	}
	return c.checkIDs(ctx)
}
