package toolchain

import (
	"context"
	"fmt"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"

	"lockstep/grader/job"
)

// BuildTogether links children into one executable, which runs the child whose name it was started
// by. It returns those names, each of which serves as a result of [Toolchain.Build] does.
//
// There must be at least one child, and all must agree on Race. Every child's packages are
// initialised, whichever one runs.
func (t *Toolchain) BuildTogether(ctx context.Context, children []Child) ([]string, error) {
	var imports, choices strings.Builder
	var endings []string
	files := map[string][]byte{}
	for i, c := range children {
		label := strconv.Itoa(i)
		ending := "-" + label + ".exe"
		endings = append(endings, ending)
		needs, call := c.entry(label)
		imports.WriteString(needs)
		fmt.Fprintf(&choices, "if strings.HasSuffix(os.Args[0], %q) { %s }\n", ending, call)
		c.Files = withOwnImportsUnder(label, c.Files)
		maps.Copy(files, c.stored(label))
	}
	files[mainFile] = fmt.Appendf(nil, mainSource, `"os"; "strings"; `+imports.String(), &choices)
	binary, err := t.build(ctx, files, children[0].Race)
	if err != nil {
		return nil, err
	}
	defer os.Remove(binary)
	var names []string
	for _, ending := range endings {
		name := strings.TrimSuffix(binary, ".exe") + ending
		if err := os.Link(binary, name); err != nil {
			return nil, err
		}
		names = append(names, name)
	}
	return names, nil
}

// withOwnImportsUnder points a submission's imports of its own packages at the copies with a label.
func withOwnImportsUnder(label string, files map[string][]byte) map[string][]byte {
	moved := maps.Clone(files)
	for name, text := range files {
		syntax, err := parser.ParseFile(token.NewFileSet(), "", text, parser.ImportsOnly)
		if err != nil {
			continue // the compiler will say what is wrong
		}
		for _, spec := range slices.Backward(syntax.Imports) { // backwards, so that offsets stay true
			imported, _ := strconv.Unquote(spec.Path.Value)
			if dir, own := strings.CutPrefix(imported+"/", job.SubmissionPrefix); own {
				start, end := spec.Path.Pos()-syntax.FileStart, spec.Path.End()-syntax.FileStart
				text = slices.Concat(text[:start], []byte(strconv.Quote(path.Join(job.SubmissionPrefix, label, dir))), text[end:])
			}
		}
		moved[name] = text
	}
	return moved
}
