package config

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
)

// node is a TOML value that remembers its line. Strict decoding into a struct gives that only for
// an unknown key or the first wrong type, and not for values that disagree, such as a due date
// before its release.
type node struct {
	key   string // an array's elements have the key of the array
	line  int
	kind  unstable.Kind // Table and Array stand for every way to write one
	text  string
	items []*node // a table's entries or an array's elements, in order
}

// get gives nil for a key that is not there, and for any key of nil.
func (n *node) get(key string) *node {
	if n == nil || n.kind != unstable.Table {
		return nil
	}
	if i := slices.IndexFunc(n.items, func(item *node) bool { return item.key == key }); i >= 0 {
		return n.items[i]
	}
	return nil
}

// parse gives the document's root table, or its first error of syntax.
func parse(text string) (*node, *problem) {
	data := []byte(text)
	// Only the decoder refuses a repeated key or a malformed number; the parser alone does not.
	if err := toml.Unmarshal(data, new(map[string]any)); err != nil {
		return nil, syntaxProblem(text, err)
	}
	var p treeParser
	p.Reset(data)
	root := &node{kind: unstable.Table}
	for table := root; p.NextExpression(); {
		switch expression := p.Expression(); expression.Kind {
		case unstable.Table:
			table = p.descend(root, expression)
		case unstable.ArrayTable:
			array := p.descend(root, expression)
			table = &node{key: array.key, line: p.line(expression.Child()), kind: unstable.Table}
			array.kind, array.items = unstable.Array, append(array.items, table)
		case unstable.KeyValue:
			p.fill(p.descend(table, expression), expression.Value())
		}
	}
	return root, nil
}

type treeParser struct{ unstable.Parser }

func (p *treeParser) line(n *unstable.Node) int { return p.Shape(n.Raw).Start.Line }

// descend follows an expression's dotted key, and makes the tables that are missing on the way.
func (p *treeParser) descend(at *node, expression *unstable.Node) *node {
	for parts := expression.Key(); parts.Next(); {
		if at.kind == unstable.Array && len(at.items) > 0 {
			at = at.items[len(at.items)-1]
		}
		key := string(parts.Node().Data)
		next := at.get(key)
		if next == nil {
			next = &node{key: key, line: p.line(parts.Node()), kind: unstable.Table}
			at.items = append(at.items, next)
		}
		at = next
	}
	return at
}

func (p *treeParser) fill(n *node, value *unstable.Node) {
	n.kind, n.text = value.Kind, string(value.Data)
	if value.Raw.Length > 0 {
		n.line = p.line(value)
	}
	if value.Kind == unstable.InlineTable {
		n.kind = unstable.Table
	}
	for children := value.Children(); children.Next(); {
		if child := children.Node(); n.kind == unstable.Table {
			p.fill(p.descend(n, child), child.Value())
		} else {
			element := &node{key: n.key, line: n.line}
			p.fill(element, child)
			n.items = append(n.items, element)
		}
	}
}

const wrongEncoding = "the encoding of this file is not UTF-8; save it as UTF-8, as TOML asks"

func syntaxProblem(text string, err error) *problem {
	message := strings.TrimPrefix(err.Error(), "toml: ")
	located, ok := errors.AsType[*toml.DecodeError](err)
	if !ok {
		return &problem{message: message}
	}
	lines := strings.Split(text, "\n")
	row, _ := located.Position()
	row = min(max(row, 1), len(lines))
	if !utf8.ValidString(lines[row-1]) || strings.ContainsRune(lines[row-1], 0) {
		return &problem{row, wrongEncoding}
	}
	return &problem{row, message + "; " + syntaxFix(strings.TrimSpace(lines[row-1]), message)}
}

// syntaxFix guesses what the writer of a line that is not TOML meant.
func syntaxFix(line, message string) string {
	line, _, _ = strings.Cut(line, " #")
	key, value, assigns := strings.Cut(line, "=")
	key, value = strings.TrimSpace(key), strings.TrimSpace(value)
	switch {
	case strings.ContainsAny(line, "“”„‘’"):
		return `use straight quotes ("), not curly ones`
	case strings.ContainsRune(line, '\u00a0'):
		return "type the no-break space in this line again as a plain one"
	case line == "[assignment]":
		return "each assignment starts with [[assignment]], in double brackets"
	case strings.Contains(message, "already"):
		return "keep only one, or put [[assignment]] above it if it starts another assignment"
	case strings.Contains(value, `\`):
		return `write / in place of \ in a path`
	case strings.Count(line, `"`)%2 == 1:
		return "close the quote"
	case strings.HasPrefix(line, "["):
		return `a heading looks like [github], [[assignment]] or [assignment.exercise."mutex/filter"]`
	case !assigns:
		return `a setting looks like key = "value", a list has commas, and a comment starts with #`
	case strings.HasPrefix(value, "{"):
		return "a table looks like { percent_per_day = 10, max_days = 3 }, with plain numbers"
	case strings.HasPrefix(value, "["):
		return `a list looks like ["one", "two"]`
	case strings.ContainsAny(key, " /"):
		return fmt.Sprintf("write %s, or put the key in quotes", strings.ReplaceAll(key, " ", "_"))
	case value == "":
		return "give it a value, or remove the line"
	case !strings.ContainsAny(value, `"'`):
		return fmt.Sprintf("a number is written like 2.5, and text or a time needs quotes: %s = %q", key, value)
	}
	return "check this line and the one above it"
}
