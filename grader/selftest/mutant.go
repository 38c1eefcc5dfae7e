package selftest

import (
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"golang.org/x/tools/txtar"

	"lockstep/grader/report"
	"lockstep/internal/exercise"
)

// mutant is a mistake made in a right solution, and the finding that it must get.
type mutant struct {
	kind    string // one, or several joined by " or "
	check   exercise.Check
	promise string // optional
	from    string // optional: the folder under the reference to start from
	files   map[string]string
	edits   []edit
	byRule  bool // it has no file
}

type edit struct{ replace, with []string }

func parseMutant(text []byte) (mutant, error) {
	archive := txtar.Parse([]byte(strings.ReplaceAll(string(text), "\r\n", "\n")))
	m := mutant{files: map[string]string{}}
	if err := m.parseHeader(string(archive.Comment)); err != nil {
		return m, err
	}
	for rest := archive.Files; len(rest) > 0; rest = rest[1:] {
		switch section := rest[0]; {
		case path.Ext(section.Name) == ".go" && fs.ValidPath(section.Name) && path.Dir(section.Name) == ".":
			m.files[section.Name] = string(section.Data)
		case section.Name != "replace":
			return m, fmt.Errorf("unexpected section %q; write -- replace -- and then -- with --, or -- name.go --", section.Name)
		case len(rest) < 2 || rest[1].Name != "with":
			return m, errors.New("a -- replace -- section has no -- with -- after it")
		case strings.TrimSpace(string(section.Data)) == "":
			return m, errors.New("a -- replace -- section is empty")
		default:
			rest = rest[1:]
			m.edits = append(m.edits, edit{trimmedLines(section.Data), trimmedLines(rest[0].Data)})
		}
	}
	if len(m.files) == 0 && len(m.edits) == 0 && m.from == "" {
		return m, errors.New("it changes nothing; add a -- replace -- section, a file, or a from: line")
	}
	return m, nil
}

func trimmedLines(text []byte) []string { return strings.Split(strings.Trim(string(text), "\n"), "\n") }

func (m *mutant) parseHeader(comment string) error {
	fields := map[string]*string{"kind": &m.kind, "check": (*string)(&m.check), "promise": &m.promise, "from": &m.from}
	described, inHeader := false, false
	for line := range strings.Lines(comment) {
		key, value, _ := strings.Cut(line, ":")
		switch line = strings.TrimSpace(line); {
		case line == "":
		case fields[key] != nil:
			*fields[key], inHeader = strings.TrimSpace(value), true
		case inHeader:
			return fmt.Errorf("unexpected header line %q; the keys are kind, check, promise and from", line)
		default:
			described = true
		}
	}
	switch {
	case !described:
		return errors.New("it must begin with a sentence on the mistake")
	case m.kind == "":
		return errors.New("it has no kind: line to name the finding that it must get")
	case !slices.Contains(exercise.AllChecks(), m.check):
		return fmt.Errorf("its check: line must name one of %v", exercise.AllChecks())
	case m.from != "" && (!fs.ValidPath(m.from) || !strings.Contains(m.from, "/")):
		return fmt.Errorf("from: %s is no folder of a solution; write one such as lists/coarse", m.from)
	}
	return nil
}

// apply makes the mistake in the files of a solution. Each edit sees the result of those before it.
func (m mutant) apply(solution map[string]string) (map[string]string, error) {
	if len(m.files) > 0 {
		solution = m.files
	}
	files := maps.Clone(solution)
	for _, e := range m.edits {
		matches := 0
		for name, text := range files {
			lines := strings.Split(text, "\n")
			for i := range len(lines) - len(e.replace) + 1 {
				if end := i + len(e.replace); slices.EqualFunc(lines[i:end], e.replace, sameWords) {
					files[name] = strings.Join(slices.Concat(lines[:i], e.with, lines[end:]), "\n")
					matches++
				}
			}
		}
		if matches != 1 {
			return nil, fmt.Errorf("the lines to replace that begin %q occur %d times, and must occur once", strings.TrimSpace(e.replace[0]), matches)
		}
	}
	return files, nil
}

func sameWords(a, b string) bool { return slices.Equal(strings.Fields(a), strings.Fields(b)) }

// renamePackage leaves a file without a package clause as it is, for the build check to report.
func renamePackage(text, name string) string {
	file, err := parser.ParseFile(token.NewFileSet(), "", text, parser.PackageClauseOnly)
	if err != nil {
		return text
	}
	return text[:file.Name.Pos()-file.FileStart] + name + text[file.Name.End()-file.FileStart:]
}

// accepts reports whether the mutant names that kind of finding.
func (m mutant) accepts(kind report.Kind) bool {
	return slices.Contains(strings.Split(m.kind, " or "), string(kind))
}
