package work

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"lockstep/assignments"
	"lockstep/grader/internal/source"
	"lockstep/internal/exercise"
)

// Bounds on what is kept of one tree.
const (
	maxUnread    = 100     // one more item stands for the rest
	maxKeptBytes = 2 << 20 // of Go packages; past this, they are known by their names alone
)

var (
	packageClause = regexp.MustCompile(`\bpackage(?:\s|&nbsp;)+(\w+)`)
	constructor   = regexp.MustCompile(`\bfunc(?:\s|&nbsp;)+New\b`)
	goEnding      = regexp.MustCompile(`(?i)\.go($|[^a-z])`)
	// What Moodle and Canvas call text or a link that was typed into a page.
	onlineText = regexp.MustCompile(`(?i)(^|[/_])(onlinetext|text|link)\.html$|_onlinetext_?/`)
	// What a handout, a hosting site or a file manager leaves lying about.
	furniture = regexp.MustCompile(`(?i)^(readme(\.md)?|licen[cs]e(\.md|\.txt)?|go\.(mod|sum|work|work\.sum)|thumbs\.db|desktop\.ini)$`)
)

// unread lists whatever might be one of the exercises that were not found.
func (f *finder) unread(found map[string]Found) (all []Unread) {
	missing := where(f.wanted, func(e exercise.Exercise) bool { _, ok := found[e.ID]; return !ok })
	all = f.unreadPackages(missing)
	keep := func(u Unread, exercises []exercise.Exercise) {
		if u.Exercises = common(missing, exercises); len(u.Exercises) > 0 {
			all = append(all, u)
		}
	}
	var documents, answers []string
	for _, name := range f.searched() {
		if f.accounted[name] || len(all) > maxUnread || f.isGiven(name) {
			continue
		}
		if f.ReadAnswers && IsAnswer(name) {
			answers = append(answers, name)
		} else if u, exercises := f.suspect(name); u.Document {
			documents = append(documents, name)
		} else {
			keep(u, exercises)
		}
	}
	if len(all) > maxUnread {
		all = all[:maxUnread]
		keep(Unread{Path: ".", Reason: fmt.Sprintf("over %d files might be work", maxUnread), Vague: true}, missing)
	}
	if len(all) > 0 {
		return all
	}
	if len(documents) > 0 {
		keep(f.documents(documents), missing)
	}
	for _, name := range answers[:min(len(answers), maxAnswersInTree)] {
		keep(f.documents([]string{name}), missing)
	}
	return all
}

// unreadPackages lists the doubtful pieces that might be a missing exercise, and accounts for them all.
func (f *finder) unreadPackages(missing []exercise.Exercise) (all []Unread) {
	kept := 0
	for _, d := range f.doubtful {
		u := Unread{Path: d.files[0], Reason: d.reason, Exercises: common(missing, d.exercises), Vague: d.vague}
		if f.accounted[u.Path] || len(u.Exercises) == 0 || len(all) > maxUnread || f.isGiven(u.Path) {
			continue
		}
		if kept < maxKeptBytes {
			u.Source, _ = f.capture(d.piece, exercise.Exercise{ID: limbo}) // what cannot be captured is still unread
		}
		for _, text := range u.Source.Files {
			kept += len(text)
		}
		u.Digest = f.digest(d.files...) + u.Source.Hash()
		all = append(all, u)
	}
	for _, d := range f.doubtful {
		f.account(d.files)
	}
	return all
}

// common gives the ids of the exercises that are in both lists, in the first one's order.
func common(first, second []exercise.Exercise) (ids []string) {
	for _, e := range first {
		if slices.ContainsFunc(second, func(other exercise.Exercise) bool { return other.ID == e.ID }) {
			ids = append(ids, e.ID)
		}
	}
	return ids
}

// isGiven reports whether a file is a handout's own, such as a figure or a page with sample code.
func (f *finder) isGiven(name string) bool {
	folder := path.Base(path.Dir(name))
	if path.Base(name) == "README.md" && slices.ContainsFunc(f.known, func(e exercise.Exercise) bool { return e.Assignment() == folder }) {
		return true // a course restates its terms there, so there is no one text to compare with
	}
	own := f.files[name]
	unixLines := func(text []byte) []byte { return bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")) }
	for rest := name; f.Given != nil && strings.Contains(rest, "/"); _, rest, _ = strings.Cut(rest, "/") {
		if given, err := fs.ReadFile(f.Given, path.Join(assignments.Folder, rest)); err == nil {
			return bytes.Equal(unixLines(given), unixLines(own.data)) || own.data == nil && own.size == int64(len(given))
		}
	}
	return false
}

// suspect judges a file that is part of no package which looks like an exercise.
func (f *finder) suspect(name string) (u Unread, exercises []exercise.Exercise) {
	file := f.files[name]
	text := bytes.ReplaceAll(file.data, []byte{0}, nil) // enough to see code in UTF-16
	clauses := packageClause.FindAllSubmatch(text, -1)
	isCode := len(clauses) > 0 && constructor.Match(text)
	isGo := path.Ext(name) == ".go" && f.outline(name).pkg != ""
	u.Path = name
	switch {
	case file.problem != "":
		u.Reason = file.problem
	case IsArchive(name):
		u.Reason = "it is neither a folder nor a zip"
	case onlineText.MatchString(name):
		u.Reason = "it is online text"
	case isGo && !isBuilt(name) && f.outline(name).hasNew:
		u.Reason = "Go builds no file of that name"
	case strings.HasSuffix(name, "_test.go"), furniture.MatchString(path.Base(name)) && !isCode:
		return u, nil
	case isGo:
		return Unread{Document: true}, nil
	case path.Ext(name) == ".go":
		u.Reason = "it is not Go source in UTF-8 with a package clause"
	case isCode || goEnding.MatchString(path.Base(name)):
		u.Reason = "its name does not end in .go"
	default:
		return Unread{Document: true}, nil
	}
	exercises = where(f.known, func(e exercise.Exercise) bool {
		return slices.ContainsFunc(clauses, func(m [][]byte) bool { return strings.EqualFold(string(m[1]), e.Package()) })
	})
	if slices.ContainsFunc(exercises, func(e exercise.Exercise) bool { return f.outline(name).sameAs(f.starter(e)) }) {
		return u, nil // an editor's backup of a starter
	}
	if u.Vague = !slices.ContainsFunc(exercises, f.wants); u.Vague {
		exercises = f.known
	}
	// Only a folder of the tree's own says more: an archive called rmw.7z may hold other exercises too.
	folder := "/" + strings.ToLower(path.Dir(name)) + "/"
	if inside := where(exercises, func(e exercise.Exercise) bool { return strings.Contains(folder, "/"+e.Assignment()+"/") }); len(inside) > 0 {
		exercises, u.Vague = narrowed(inside, func(e exercise.Exercise) bool { return strings.Contains(folder, "/"+e.ID+"/") }), false
	}
	u.Source, u.Digest = f.keepText(name), f.digest(name)
	return u, exercises
}

// documents makes one item of all the files that show no code.
func (f *finder) documents(names []string) Unread {
	u := Unread{Path: names[0], Reason: "no solution was found in it", Vague: true, Document: true, Source: f.keepText(names[0]), Digest: f.digest(names...)}
	if len(names) > 1 {
		u.Reason += fmt.Sprintf(", nor in %d more beside it", len(names)-1)
	}
	return u
}

func (f *finder) digest(names ...string) string {
	sum := sha256.New()
	for _, name := range names {
		fmt.Fprintln(sum, f.files[name].size)
		sum.Write(f.files[name].data)
	}
	return fmt.Sprintf("%x", sum.Sum(nil))
}

// keepText keeps a file that a person could read. If it is Go, it gets a name that Go would build.
func (f *finder) keepText(name string) source.Snapshot {
	text := f.files[name].data
	if len(text) == 0 || len(text) > MaxFileBytes || !utf8.Valid(text) {
		return source.Snapshot{}
	}
	kept := "work.txt"
	if f.outline(name).pkg != "" {
		kept = "work.go"
	}
	return source.Snapshot{Files: map[string][]byte{path.Join(limbo, kept): text}}
}
