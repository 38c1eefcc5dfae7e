package checker

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"lockstep/checker/history"
)

// Script is a [Scenario] written by hand. Each string holds calls as a trace prints them, with
// semicolons between them: "Put(1); Take()". The model says what they must return.
type Script struct {
	Size    int      // the constructor's argument; 0 means the least that will do
	Before  string   // made first, one after another
	Threads []string // made side by side
	After   string   // made last
}

// read turns a script into a scenario that the object may be given.
func (t *Target) read(script Script) (s Scenario, err error) {
	calls := func(text string, thread int) []history.Op {
		ops, mistake := t.readCalls(text, thread)
		err = cmp.Or(err, mistake)
		return ops
	}
	s = Scenario{Size: script.Size, Before: calls(script.Before, 0), After: calls(script.After, 0)}
	for i, text := range script.Threads {
		ops := calls(text, i)
		if len(ops) == 0 {
			return s, cmp.Or(err, fmt.Errorf("thread %d of the script makes no call", i))
		}
		s.Threads = append(s.Threads, ops)
	}
	if s.Size == 0 {
		s.Size = t.leastSize()
		for _, op := range s.All() {
			if t.size != nil && t.takesIDs() {
				s.Size = max(s.Size, op.Thread+1)
			}
		}
	}
	switch {
	case err != nil:
	case s.Calls() == 0:
		err = errors.New(`the script makes no call; give it some, as in Threads: []string{"Put(1)", "Take()"}`)
	case len(s.Threads) > t.Limits.Threads:
		err = fmt.Errorf("the script has %d threads, and the %s is for at most %d", len(s.Threads), t.Spec.Name, t.Limits.Threads)
	case t.size == nil && s.Size != 0:
		err = fmt.Errorf("the script has a Size, but the %s takes none", t.Spec.Name)
	case t.size != nil && !t.size.has(s.Size):
		err = fmt.Errorf("the %s cannot have the script's Size of %d", t.Spec.Name, s.Size)
	case t.takesIDs() && !s.HasIDsBelow(s.Size):
		err = fmt.Errorf("each thread of the script must keep to one id of its own, from 0 to %d", s.Size-1)
	case !t.Accepts(s):
		err = fmt.Errorf("the script breaks the caller's side of the %s's contract, such as who may make a call, or which must follow it", t.Spec.Name)
	}
	return s, err
}

// readCalls gives the calls to the thread whose id they name, or else to this one.
func (t *Target) readCalls(text string, thread int) (ops []history.Op, err error) {
	for _, call := range split(text, ';') {
		op, err := t.readCall(call, thread)
		if err != nil {
			return nil, fmt.Errorf("the script's call %s: %w", call, err)
		}
		ops, thread = append(ops, op), op.Thread
	}
	return ops, nil
}

func (t *Target) readCall(text string, thread int) (op history.Op, err error) {
	name, rest, _ := strings.Cut(text, "(")
	rest, closed := strings.CutSuffix(rest, ")")
	if !closed || len(split(text, ',')) > 1 {
		return op, errors.New("write it as Name(arguments), with semicolons between calls")
	}
	var names []string
	for _, m := range t.methods {
		names = append(names, m.Name)
	}
	at := slices.Index(names, strings.TrimSpace(name))
	if at < 0 {
		return op, fmt.Errorf("the %s has only the methods %s", t.Spec.Name, strings.Join(names, ", "))
	}
	op = history.Op{Thread: thread, Method: history.Method(at)}
	params, args, slot := t.methods[at].params, split(rest, ','), 0
	if len(args) != len(params) {
		return op, fmt.Errorf("the number of its arguments must be %d, with semicolons between calls", len(params))
	}
	for i, p := range params {
		if !p.read(args[i], &op, slot) {
			return op, fmt.Errorf("argument %d cannot be %s; write %s, as a trace prints it", i+1, args[i], p.wanted(op, slot))
		}
		if p.domain != nil {
			slot++
		}
	}
	return op, nil
}

// wanted says what values the argument has.
func (p param) wanted(op history.Op, slot int) string {
	if p.domain == nil || p.domain == Patience.domain {
		return "a value that the checks use"
	}
	show := func(n int) string { op.Args[slot] = n; return p.show(op) }
	return fmt.Sprintf("one of the values from %s to %s", show(p.domain.first), show(p.domain.last))
}

var wholeNumber = regexp.MustCompile(`-?\d+`)

// read sets the argument in op, and reports whether text is one of its values.
func (p param) read(text string, op *history.Op, slot int) bool {
	n, err := strconv.Atoi(text)
	switch {
	case p.columns != nil:
		var numbers []int
		for i, digits := range wholeNumber.FindAllString(text, -1) {
			if n, err = strconv.Atoi(digits); err != nil || !p.columns[i%len(p.columns)].has(n) {
				return false
			}
			numbers = append(numbers, n)
		}
		op.List = history.ListOf(numbers)
		return len(numbers) > 0 && len(numbers)%len(p.columns) == 0 && len(numbers) <= max(p.rows, 1)*len(p.columns)
	case p.domain == nil:
		op.Thread = n
		return err == nil && n >= 0 && n < maxCallers
	case p.domain == Patience.domain:
		patience, err := time.ParseDuration(text)
		op.Args[slot] = int(patience)
		return err == nil && p.domain.has(int(patience))
	}
	// Only printing tells which number stands for a value, so the likely ones are tried.
	stands := func(n int) bool {
		op.Args[slot] = n
		return p.domain.has(n) && p.show(*op) == text
	}
	const reach = 4096
	found, from := err == nil && stands(n), max(p.domain.first, min(-reach, p.domain.last-reach))
	for i := 0; !found && i <= 2*reach; i++ {
		found = stands(from + i)
	}
	return found
}

// split cuts text at a separator outside brackets and quotes, and leaves out empty parts.
func split(text string, separator byte) (parts []string) {
	depth, start := 0, 0
	cut := func(end int) {
		if part := strings.TrimSpace(text[start:end]); part != "" {
			parts = append(parts, part)
		}
		start = end + 1
	}
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"':
			quoted, _ := strconv.QuotedPrefix(text[i:]) // a stray quote is like any character
			i += max(len(quoted)-1, 0)
		case strings.IndexByte("([{", c) >= 0:
			depth++
		case strings.IndexByte(")]}", c) >= 0:
			depth--
		case c == separator && depth == 0:
			cut(i)
		}
	}
	cut(len(text))
	return parts
}

// scriptBudget is the default effort for one scenario, in steps.
const scriptBudget = 2_000_000

// schedulesOf is [Schedules] for one scenario.
func schedulesOf(target *Target, s Scenario, o Options) (Result, error) {
	if o.Replay != "" {
		return replay(target, o)
	}
	e := explorer{judge: newJudge(target).timedBy(o.Hints), seen: map[string]bool{}}
	defer e.runner.Close()
	e.coverage.Exhausted = make([]int, maxBound+1)
	random, meter := NewRand(o.Seed, "script"), NewMeter(scriptBudget, o)
	for i := 0; e.searching() && (meter.Allows(e.work) || e.runs < minRuns && e.cutOff == nil); i++ {
		search := target.Searches[i%len(target.Searches)]
		if search.Generate == nil { // any other may count on its own scenarios
			search.Shapes, search.Generate = tiny, func(*rand.Rand, Shape) Scenario { return s.Clone() }
			e.visit(search, random)
		}
	}
	newProver(&e, func(*rand.Rand, Shape) Scenario { return s.Clone() }, o).finish()
	return e.result()
}
