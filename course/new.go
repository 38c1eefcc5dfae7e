package course

import (
	"fmt"
	"io"
	"path"
	"path/filepath"

	"lockstep/assignments"
	"lockstep/course/internal/scaffold"
)

// NewOptions are the flags of new.
type NewOptions struct {
	Course string
	Like   string // the exercise to copy; by default the example of a new family
	Tests  bool   // start from the example that Go tests grade
}

// New starts an exercise of the course's own.
func New(out io.Writer, name string, opts NewOptions) error {
	dir, id := opts.Course, assignments.Tidy(name)
	written, err := scaffold.Write(dir, id, opts.Like, opts.Tests)
	for _, name := range written {
		fmt.Fprintln(out, "Wrote", filepath.Join(dir, filepath.FromSlash(name)))
	}
	if err != nil {
		return err
	}
	fmt.Fprintf(out, `
Next, edit these, and in the course's folder:
  lockstep selftest %s   tries the starter, and the solution and mutants in %s/
To set it, give %s an [[assignment]] with id = %q, if it has none.
`, id, assignments.ReferenceFolder, assignments.CourseFile, path.Dir(id))
	return nil
}
