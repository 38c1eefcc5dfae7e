package dashboard

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/rogpeppe/go-internal/diff"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"lockstep/course/internal/gradebook"
	"lockstep/grader/render"
	"lockstep/internal/tty"
)

// A part shows at most so much of its files. The download has the rest.
const (
	mostLines     = 5000
	mostLineBytes = 10_000
)

// listing is a file, with the lines that an earlier version had among its own.
type listing struct {
	File           string
	Lines          []line
	Added, Removed int
	Cut            int // lines that are not shown
	Prose          bool
	Binary         bool
	Gone           bool                 // only the earlier version has it
	Stray          []*gradebook.Comment // on lines that are not shown
}

type line struct {
	Number   int // 0 if it was removed
	Spans    []render.Span
	Class    string
	Comments []*gradebook.Comment

	Anchor, Twin string // in a similar pair: its id, and that of its counterpart
}

// Name is the file's, without its folder.
func (l listing) Name() string { return path.Base(l.File) }

// Key names the file in ids and forms, which could change its name.
func (l listing) Key() string { return fileKey(l.File) }

func fileKey(name string) string { return fmt.Sprintf("%.6x", sha256.Sum256([]byte(name))) }

func (l *listing) attach(c *gradebook.Comment) {
	if i := slices.IndexFunc(l.Lines, func(at line) bool { return at.Number == c.Line }); i >= 0 {
		l.Lines[i].Comments = append(l.Lines[i].Comments, c)
	} else {
		l.Stray = append(l.Stray, c)
	}
}

// listingsOf lists files, and what has changed in them since before.
func listingsOf(before, files map[string][]byte) (listings []listing) {
	names := slices.AppendSeq(slices.Collect(maps.Keys(before)), maps.Keys(files))
	slices.Sort(names)
	room := mostLines
	for _, name := range slices.Compact(names) {
		_, kept := files[name]
		l := listing{File: name, Gone: !kept, Prose: path.Ext(name) != ".go" && path.Ext(name) != ".mod"}
		old, now := linesOf(before[name]), linesOf(files[name])
		if l.Binary = slices.ContainsFunc(now, func(text string) bool { return strings.Contains(text, "\x00") }); !l.Binary {
			l.Cut = max(0, len(now)-room)
			l.merge(old[:min(len(old), room)], now[:len(now)-l.Cut])
			room -= len(now) - l.Cut
		}
		listings = append(listings, l)
	}
	return listings
}

// linesOf reads UTF-8, or what a byte-order mark announces.
func linesOf(content []byte) (lines []string) {
	text, _, _ := transform.Bytes(unicode.BOMOverride(unicode.UTF8.NewDecoder()), content) // decoders replace what they cannot read
	for line := range bytes.Lines(text) {
		lines = append(lines, strings.TrimRight(string(line), "\r\n"))
	}
	return lines
}

func (l *listing) merge(old, now []string) {
	oldSpans, spans := l.spans(old), l.spans(now)
	removed, added := changes(old, now)
	for i, j := 0, 0; i < len(old) || j < len(now); {
		switch {
		case removed[i]:
			l.Lines, l.Removed, i = append(l.Lines, line{Spans: oldSpans[i], Class: "removed"}), l.Removed+1, i+1
		case added[j]:
			l.Lines, l.Added, j = append(l.Lines, line{Number: j + 1, Spans: spans[j], Class: "added"}), l.Added+1, j+1
		default:
			l.Lines, i, j = append(l.Lines, line{Number: j + 1, Spans: spans[j]}), i+1, j+1
		}
	}
}

// aligned matches a line of Markdown that is laid out in columns.
var aligned = regexp.MustCompile(`^(\t|    |\|)`)

func (l *listing) spans(lines []string) [][]render.Span {
	shown := make([]string, len(lines))
	for i, text := range lines {
		if shown[i] = text; len(text) > mostLineBytes {
			shown[i] = strings.ToValidUTF8(text[:mostLineBytes], "") + " [… the download has the rest of this line]"
		}
	}
	if !l.Prose {
		return render.Coloured(shown)
	}
	spans := make([][]render.Span, len(lines))
	fenced := false
	for i, text := range shown {
		fence, span := strings.HasPrefix(text, "```"), render.Span{Text: tty.Clean(text)}
		switch fenced = fenced != fence; {
		case fenced || fence || aligned.MatchString(text):
			span.Class = "verbatim"
		case strings.HasPrefix(text, "#"):
			span.Class = "heading"
		}
		spans[i] = []render.Span{span}
	}
	return spans
}

// changes gives the indices of the lines that only old has, and of those that only now has.
func changes(old, now []string) (removed, added map[int]bool) {
	text := func(lines []string) []byte { return []byte(strings.Join(append(slices.Clip(lines), ""), "\n")) }
	removed, added = map[int]bool{}, map[int]bool{}
	const header = 3
	rows := strings.Split(string(diff.Diff("", text(old), "", text(now))), "\n")
	i, j := 0, 0
	for _, row := range rows[min(header, len(rows)):] {
		switch {
		case strings.HasPrefix(row, "@@"):
			_, _ = fmt.Sscanf(row, "@@ -%d,%d +%d", &i, new(int), &j) // Diff writes no other form
			i, j = i-1, j-1
		case strings.HasPrefix(row, "-"):
			removed[i], i = true, i+1
		case strings.HasPrefix(row, "+"):
			added[j], j = true, j+1
		default:
			i, j = i+1, j+1
		}
	}
	return removed, added
}
