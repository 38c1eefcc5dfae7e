package historyfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"lockstep/checker/history"
	"lockstep/checker/spec"
)

const (
	threadWord = `([\pL\pN_][\pL\pM\pN_-]*)`
	nameWord   = `([\pL_][\pL\pM\pN_-]*)`
	subject    = `^` + threadWord + `(?: *: *| +)` + nameWord
)

var (
	declaration = regexp.MustCompile(`^` + nameWord + ` *:?= *(\pL+)(?: *\( *\))?$`)
	invocation  = regexp.MustCompile(subject + ` *\. *` + nameWord + ` *(?:\(([^()]*)\))?$`)
	response    = regexp.MustCompile(subject + ` *: *([^:]*)$`)
	wholeCall   = regexp.MustCompile(subject + ` *\. *` + nameWord + ` *\([^()]*\) *(?:[:=→]|->|(?i:returns)\b)`)
	number      = regexp.MustCompile(`^[+-]?[0-9]+$`)
	name        = regexp.MustCompile(`^` + nameWord + `$`)
)

// Other names for methods, and the words for results, in lower case.
var (
	aliases = map[string]string{
		"enq": "enqueue", "deq": "dequeue", "compareandset": "cas", "compareandswap": "cas",
		"getandincrement": "next", "store": "put", "load": "get",
	}
	voidWords  = []string{"void", "ok", ""}
	emptyWords = []string{"empty", "emptyexception", "nil", "null", "none"}
	keywords   = slices.Concat(voidWords, emptyWords, []string{"true", "false"})
)

// The limits of a transcript. Below them, judging one takes seconds and a few hundred MB at most.
const (
	MaxBytes   = 8 << 20
	maxCalls   = 50_000
	maxObjects = 1000
)

// LineError is a mistake in a transcript.
type LineError struct {
	Line  int
	Cause string
}

func (e *LineError) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Cause) }

type parser struct {
	Transcript
	line      int
	open      map[string]int // each thread's pending call
	arguments map[int]bool   // every value that was passed to a call
	accents   accents
	named     []int // the calls that returned a name
}

// Parse reads a transcript. Every mistake that has a line is a [*LineError].
func Parse(data []byte) (*Transcript, error) {
	if len(data) > MaxBytes {
		return nil, fmt.Errorf("it is over the limit of %d MB; judge a shorter part of it", MaxBytes>>20)
	}
	p := parser{open: map[string]int{}, arguments: map[int]bool{}, accents: accents{}}
	p.words.codes = map[string]int{}
	for i, text := range lines(data) {
		p.line = i + 1
		if err := p.parseLine(text); err != nil {
			return nil, &LineError{p.line, err.Error()}
		}
	}
	if len(p.objects) == 0 {
		return nil, errors.New(`there is no history here; start with an object, such as "q = queue"`)
	}
	// A name that no call passes is far more likely a misspelt "empty" than a made-up item.
	for _, i := range p.named {
		if c := p.calls[i]; !p.arguments[c.Result.Value] {
			return nil, &LineError{c.End, p.badResult(c, p.words.names[c.Result.Value-firstCode]).Error() +
				", and no call has that word as an argument"}
		}
	}
	return &p.Transcript, nil
}

func (p *parser) parseLine(text string) error {
	if text == "" {
		return nil
	}
	if err := p.accents.check(p.line, text); err != nil {
		return err
	}
	if m := declaration.FindStringSubmatch(text); m != nil {
		return p.declare(m[1], m[2])
	}
	if m := invocation.FindStringSubmatch(text); m != nil {
		return p.invoke(m[1], m[2], m[3], m[4])
	}
	if m := response.FindStringSubmatch(text); m != nil {
		return p.respond(m[1], m[2], m[3])
	}
	if m := wholeCall.FindStringSubmatch(text); m != nil {
		return fmt.Errorf(`a call and its response take a line each; move the result to a line of its own, after "%s %s:"`, m[1], m[2])
	}
	return fmt.Errorf(`cannot read %.60q; a line is an object ("q = queue"), a call ("A q.Enqueue(3)") or a response ("A q: void")`, text)
}

func (p *parser) declare(name, kind string) error {
	if slices.ContainsFunc(p.objects, func(o object) bool { return o.name == name }) {
		return fmt.Errorf("%s is declared twice; give each object its own name", name)
	}
	if len(p.objects) == maxObjects {
		return fmt.Errorf("a history may have at most %d objects; judge some of them at a time", maxObjects)
	}
	at := slices.IndexFunc(kinds, func(s *history.Spec) bool { return strings.EqualFold(s.Name, kind) })
	if at < 0 {
		return fmt.Errorf("unknown kind of object %q; use queue, stack, set, map, counter or register", kind)
	}
	p.objects = append(p.objects, newObject(name, kinds[at]))
	return nil
}

func (p *parser) findObject(name string) (int, error) {
	at := slices.IndexFunc(p.objects, func(o object) bool { return o.name == name })
	if at < 0 {
		at = slices.IndexFunc(p.objects, func(o object) bool { return strings.EqualFold(o.name, name) })
	}
	if at < 0 {
		return 0, fmt.Errorf(`unknown object %s; declare it first, with a line such as "%[1]s = queue"`, name)
	}
	return at, nil
}

func (o object) findMethod(name string) (history.Method, error) {
	var names []string
	for i, m := range o.kind.Methods {
		if strings.EqualFold(m.Name, name) || strings.EqualFold(m.Name, aliases[strings.ToLower(name)]) {
			return history.Method(i), nil
		}
		names = append(names, m.Name)
	}
	return 0, fmt.Errorf("%s is a %s, which has no method %s; it has %s", o.name, o.kind.Name, name, strings.Join(names, ", "))
}

func (p *parser) invoke(thread, objectName, methodName, arguments string) error {
	if len(p.calls) == maxCalls {
		return fmt.Errorf("a history may have at most %d calls; judge the lines before this one", maxCalls)
	}
	if i, busy := p.open[thread]; busy {
		return fmt.Errorf("%s calls again while its %s of line %d is pending; add the response, or use another thread",
			thread, p.row(i).Call, p.calls[i].Start)
	}
	at, err := p.findObject(objectName)
	if err != nil {
		return err
	}
	op := history.Op{Thread: p.words.code(thread)}
	if op.Method, err = p.objects[at].findMethod(methodName); err != nil {
		return err
	}
	var args []string
	if strings.TrimSpace(arguments) != "" {
		args = strings.Split(arguments, ",")
	}
	signature := p.objects[at].spec.Methods[op.Method]
	if len(args) != signature.Args {
		wanted := []string{"no argument", "one argument", "two arguments"}[signature.Args]
		return fmt.Errorf("%s takes %s, not %d", signature.Name, wanted, len(args))
	}
	for i, arg := range args {
		value, ok := p.value(unquote(arg))
		if !ok {
			return fmt.Errorf("%q cannot be an argument; use a whole number, or a name such as x", unquote(arg))
		}
		op.Args[i], p.arguments[value] = value, true
	}
	p.open[thread] = len(p.calls)
	p.calls = append(p.calls, call{history.Call{Op: op, Start: p.line, End: history.Never}, at})
	return nil
}

func (p *parser) respond(thread, objectName, text string) error {
	at, err := p.findObject(objectName)
	if err != nil {
		return err
	}
	i, busy := p.open[thread]
	if !busy {
		return fmt.Errorf("a response for %s, which has no pending call; each response follows a call by the same thread", thread)
	}
	c := &p.calls[i]
	if c.object != at {
		return fmt.Errorf("a response from %s, but the pending call of %s is %s, on line %d", objectName, thread, p.row(i).Call, c.Start)
	}
	text = unquote(text)
	result, ok := p.result(*c, text)
	if !ok {
		return p.badResult(*c, text)
	}
	if result.Value >= firstCode && name.MatchString(text) {
		p.named = append(p.named, i)
	}
	c.Result, c.End = result, p.line
	delete(p.open, thread)
	return nil
}

func (p *parser) result(c call, text string) (result history.Result, ok bool) {
	o, word := p.objects[c.object], strings.ToLower(text)
	switch o.spec.Methods[c.Method].Returns {
	case history.Nothing:
		return result, slices.Contains(voidWords, word)
	case history.Bool:
		return history.Result{OK: word == "true"}, word == "true" || word == "false"
	case history.IntOrEmpty:
		if slices.Contains(emptyWords, word) {
			return result, true
		}
		result.OK = true
	}
	result.Value, ok = p.value(text)
	return result, ok && (o.kind != spec.Counter || number.MatchString(text))
}

func (p *parser) badResult(c call, text string) error {
	signature := p.objects[c.object].spec.Methods[c.Method]
	wanted := map[history.Returns]string{
		history.Nothing: "void", history.Bool: "true or false", history.Int: "a whole number", history.IntOrEmpty: "an item or empty",
	}[signature.Returns]
	return fmt.Errorf("%s (line %d) returns %s, not %q", signature.Name, c.Start, wanted, text)
}

func (p *parser) value(text string) (int, bool) {
	switch {
	case number.MatchString(text):
		return p.words.number(text), true
	case name.MatchString(text) && !slices.Contains(keywords, strings.ToLower(text)):
		return p.words.code(text), true
	default:
		return 0, false
	}
}

func unquote(text string) string { return strings.Trim(text, `" `) }
