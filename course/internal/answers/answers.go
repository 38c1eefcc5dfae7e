// Package answers knows written answers: the template that students get, which files are answers,
// and which assignment a file's path names.
package answers

import (
	"bytes"
	"cmp"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
	"unique"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"lockstep/assignments"
	"lockstep/course/internal/config"
	"lockstep/grader/work"
)

// File is the name that students are told to use.
const File = "ANSWERS.md"

const prompt = "<!-- Write your answer below this line. -->"

// untouched matches the template of any assignment, so that one from before a change of items does too.
var untouched = regexp.MustCompile(`^\s*(# Written answers: \S+\s*(## .*\s*` + regexp.QuoteMeta(prompt) + `\s*)*)?$`)

// Template gives the file that students fill in.
func Template(a config.Assignment) []byte {
	text := fmt.Appendf(nil, "# Written answers: %s\n", a.ID)
	for _, item := range a.Manual {
		text = fmt.Appendf(text, "\n## %s\n\n%s\n", item.Name, prompt)
	}
	return text
}

// Answer is a written answer as it is kept.
type Answer struct {
	Path    string // in what was handed in
	Name    string // the same for each version of it, and for no other answer beside it
	Problem string // why Content is only a note that says so
	// Content is a PDF, or text in UTF-8. The pushes of a term mostly have the same, and share it.
	Content unique.Handle[string]
}

// Wanted reports whether a course takes written answers.
func Wanted(c *config.Course) bool {
	return slices.ContainsFunc(c.Assignments, func(a config.Assignment) bool { return len(a.Manual) > 0 })
}

// In gives the answers in a tree that has read them, and the paths of those that only look like
// one: empty files, templates and the course's own documents.
func In(tree *work.Tree, c *config.Course) (answers []Answer, blanks []string) {
	files := tree.Answers()
	if len(files) == 0 {
		return nil, nil
	}
	given := handedOut(c)
	for _, f := range files {
		content := decode(f.Path, f.Content, c.Encoding)
		if f.Problem != "" {
			content = fmt.Sprintf("%.200q was handed in, but is not kept here: %s. The staff can read it in the upload or the repository.\n", path.Base(f.Path), f.Problem)
		} else if untouched.MatchString(content) || slices.Contains(given, strings.TrimSpace(content)) {
			blanks = append(blanks, f.Path)
			continue
		}
		answers = append(answers, Answer{Path: f.Path, Name: nameOf(f.Path), Problem: f.Problem, Content: unique.Make(content)})
	}
	return answers, blanks
}

func handedOut(c *config.Course) (contents []string) {
	files := c.Catalogue.Files
	_ = fs.WalkDir(files, assignments.Folder, func(name string, entry fs.DirEntry, err error) error { // the course has been read, so its files can be
		if err == nil && !entry.IsDir() && work.IsAnswer(name) {
			content, _ := fs.ReadFile(files, name)
			contents = append(contents, strings.TrimSpace(decode(name, content, c.Encoding)))
		}
		return nil
	})
	return contents
}

var lineEnds = strings.NewReplacer("\x00", "", "\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// decode leaves a PDF as it is. Text that is not Unicode is in the course's code page, since
// nobody can be asked to save it again.
func decode(name string, content []byte, codePage string) string {
	if work.IsPDF(name) || bytes.HasPrefix(content, []byte("%PDF-")) {
		return string(content)
	}
	var decoder transform.Transformer = transform.Nop
	if named, err := htmlindex.Get(cmp.Or(codePage, "windows-1252")); err == nil && !utf8.Valid(content) {
		decoder = named.NewDecoder()
	}
	text, _, _ := transform.Bytes(unicode.BOMOverride(decoder), content) // these decoders replace what they cannot read
	return strings.ToValidUTF8(lineEnds.Replace(string(text)), "\uFFFD")
}

// Canvas and browsers number a file that comes a second time.
var plainName = regexp.MustCompile(`(?i)^answers?(-\d+| ?\(\d+\))?(\.(md|markdown|txt))+$`)

func nameOf(file string) string {
	if plainName.MatchString(path.Base(file)) {
		return File
	}
	return fmt.Sprintf("%.200s", path.Base(file))
}

// Distinct drops copies from one assignment's answers, and names by their paths those that would
// pass for versions of each other.
func Distinct(answers []Answer) (distinct []Answer) {
	for _, a := range answers {
		if slices.ContainsFunc(distinct, func(other Answer) bool { return other.Content == a.Content }) {
			continue
		}
		if slices.ContainsFunc(distinct, func(other Answer) bool { return other.Name == a.Name }) {
			a.Name = fmt.Sprintf("%.300s (%d)%s", strings.TrimSuffix(a.Path, path.Ext(a.Path)), len(distinct)+1, path.Ext(a.Path))
		}
		distinct = append(distinct, a)
	}
	return distinct
}
