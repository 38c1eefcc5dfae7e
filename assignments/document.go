package assignments

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"lockstep/internal/english"
	"lockstep/internal/spelling"
)

// document is an exercise.toml that is being read. It collects what is wrong with it, so that one
// run shows every mistake.
type document struct {
	file     string
	text     []byte
	mistakes []mistake
}

type mistake struct {
	line    int
	message string
}

// forms gives an example of each key. Those of a promise start with "promise.".
var forms = map[string]string{
	"title": `title = "A lock-free queue"`, "order": "order = 603", "family": `family = "queue"`,
	"allows": `allows = ["atomics"]`, "forbids": `forbids = ["sync.Pool"]`, "wants_schedule": "wants_schedule = true",
	"sequential": "sequential = 2", "safety": "safety = 3", "options": "[options]", "promise": "[[promise]]",

	"promise.name": `name = "lock-free"`, "promise.methods": `methods = ["Contains"]`, "promise.check": `check = "progress"`,
	"promise.bound": "bound = 5000", "promise.unit": `unit = "steps"`, "promise.points": "points = 2.5", "promise.defining": "defining = true",
	"promise.modelled": "modelled = { 4 = 900, 16 = 700 }", "promise.reference": "reference = { alone = 0.3, contended = 0.1 }",
}

// decode reports whether text is TOML with only the keys and types of d.
func (doc *document) decode(text []byte, d *definition) bool {
	doc.text = bytes.ReplaceAll(plainText(text), []byte("\r"), []byte("\n"))
	if !utf8.Valid(doc.text) || bytes.IndexByte(doc.text, 0) >= 0 {
		line := slices.IndexFunc(bytes.Split(doc.text, []byte("\n")), func(l []byte) bool { return !utf8.Valid(l) })
		doc.mistakes = append(doc.mistakes, mistake{max(line+1, 1), "this is not UTF-8; save the file again in that encoding"})
		return false
	}
	err := toml.NewDecoder(bytes.NewReader(doc.text)).DisallowUnknownFields().Decode(d)
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		for _, e := range unknown.Errors {
			line, _ := e.Position()
			doc.mistakes = append(doc.mistakes, mistake{line, unknownKey(e.Key())})
		}
	} else if located, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := located.Position()
		doc.mistakes = append(doc.mistakes, mistake{line, doc.explain(located, line)})
	} else if err != nil {
		doc.mistakes = append(doc.mistakes, mistake{1, strings.TrimPrefix(err.Error(), "toml: ")})
	}
	return err == nil
}

// plainText drops what editors on Windows add.
func plainText(text []byte) []byte {
	return bytes.ReplaceAll(bytes.TrimPrefix(text, []byte("\ufeff")), []byte("\r\n"), []byte("\n"))
}

func unknownKey(key []string) string {
	prefix, name := "", key[0]
	if len(key) > 1 && name == "promise" {
		prefix, name = "promise.", key[1]
	}
	switch {
	case prefix != "" && forms[name] != "":
		return fmt.Sprintf("%s is no key of a promise; move it to the top, above the first [heading]", name)
	case prefix == "" && name == "points":
		return "the exercise's points are the sum of sequential, safety and its promises; set those, or give a total in course.toml"
	}
	var keys []string
	for _, form := range slices.Sorted(maps.Keys(forms)) {
		if rest, ok := strings.CutPrefix(form, prefix); ok && !strings.Contains(rest, ".") {
			keys = append(keys, rest)
		}
	}
	return fmt.Sprintf("unknown key %q; %s", name, suggest(name, keys))
}

func (doc *document) explain(err *toml.DecodeError, line int) string {
	message, key := strings.TrimPrefix(err.Error(), "toml: "), strings.Join(err.Key(), ".")
	lines := strings.Split(string(doc.text), "\n")
	switch written := lines[min(max(line, 1), len(lines))-1]; {
	case strings.ContainsAny(written, "“”„‘’"):
		return `use straight quotes ("), not curly ones`
	case strings.ContainsRune(written, '\u00a0'):
		return "type the no-break space in this line again as a plain one"
	case forms[key] != "" && strings.HasPrefix(message, "cannot "): // it goes on to name Go's types
		return "this is the wrong kind of value; write it like " + forms[key]
	}
	return message + `; a setting looks like title = "A queue" or points = 2.5, and a comment starts with #`
}

// fail notes a mistake at a key, such as "promise.0.bound", or at its table if the key is not there.
func (doc *document) fail(key, format string, args ...any) {
	lines := doc.lines()
	for lines[key] == 0 && strings.Contains(key, ".") {
		key = key[:strings.LastIndex(key, ".")]
	}
	doc.mistakes = append(doc.mistakes, mistake{max(lines[key], 1), fmt.Sprintf(format, args...)})
}

// lines gives the line of each key and heading, which decoding forgets.
func (doc *document) lines() map[string]int {
	lines, repeats, table := map[string]int{}, map[string]int{}, ""
	var p unstable.Parser
	for p.Reset(doc.text); p.NextExpression(); {
		var parts []string
		line := 0
		for keys := p.Expression().Key(); keys.Next(); {
			parts, line = append(parts, string(keys.Node().Data)), p.Shape(keys.Node().Raw).Start.Line
		}
		key := strings.Join(parts, ".")
		switch p.Expression().Kind {
		case unstable.KeyValue:
			key = table + key
		case unstable.ArrayTable:
			repeats[key]++
			key += "." + strconv.Itoa(repeats[key]-1)
			fallthrough
		default:
			table = key + "."
		}
		lines[key] = line
	}
	return lines
}

func (doc *document) number(key string, value, least, most float64) float64 {
	if value >= least && value <= most {
		return value
	}
	doc.fail(key, "%s must lie between %s and %s, not %v", key[strings.LastIndex(key, ".")+1:], english.Number(least), english.Number(most), value)
	return least
}

func (doc *document) err() error {
	slices.SortStableFunc(doc.mistakes, func(a, b mistake) int { return cmp.Compare(a.line, b.line) })
	var all []error
	for _, m := range doc.mistakes {
		all = append(all, fmt.Errorf("%s:%d: %s", doc.file, m.line, m.message))
	}
	return errors.Join(all...)
}

// suggest names the likeliest of names, or all of them.
func suggest(typed string, names []string) string {
	if guesses := spelling.NearestOf(typed, names); len(guesses) > 0 {
		return `did you mean "` + strings.Join(guesses, `" or "`) + `"?`
	}
	return `the choices are "` + strings.Join(names, `", "`) + `"`
}
