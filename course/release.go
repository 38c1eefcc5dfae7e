package course

import (
	"context"
	"fmt"
	"io"

	"lockstep/course/internal/config"
)

// Release lets posts carry an assignment's marks and comments, or ends that.
func Release(ctx context.Context, out io.Writer, assignment string, opts DecisionOptions) error {
	c, err := opts.open(ctx)
	if err != nil {
		return err
	}
	defer c.Book.Close()
	if err := c.member(opts.By).Release(ctx, assignment, !opts.Clear); err != nil {
		return err
	}
	if opts.Clear {
		fmt.Fprintf(out, "Posts on GitHub no longer carry the marks and comments of %s. Students may have read them already.\n", assignment)
		return nil
	}
	fmt.Fprintf(out, "Posts on GitHub now carry the marks and comments of %s, later ones too. Run `lockstep post`, unless `serve` is running.\n", assignment)
	set, _ := c.Assignment(assignment)
	terms, err := c.terms(ctx, studentIDs(c.Students))
	for _, remark := range marksDue(terms, []config.Assignment{set}) {
		fmt.Fprintln(out, remark)
	}
	return err
}
