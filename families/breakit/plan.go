package breakit

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
)

// maxArgument is the largest key or value that a schedule may use.
const maxArgument = 99

// move is a step that is well formed.
type move struct {
	thread    int
	operation string // none if it begins a call
	calls     int    // that the thread has begun before it
}

// plan is a schedule up to its first step that could not be taken in any run.
type plan struct {
	checker.Scenario
	moves []move
	flaw  string // of the step after the moves, if there is one
}

func (t flawed) plan(steps []Step) plan {
	p := plan{Scenario: checker.Scenario{Size: t.size, Before: t.before, Threads: make([][]history.Op, t.threads)}}
	var ids []string
	var calls []map[string]history.Op
	for thread := range t.threads {
		ids, calls = append(ids, strconv.Itoa(thread)), append(calls, t.callsOf(thread))
	}
	for _, step := range steps {
		if last := t.threads - 1; step.Thread < 0 || step.Thread > last {
			p.flaw = "there are only the threads " + strings.Join(ids[:last], ", ") + " and " + ids[last]
			break
		}
		if p.flaw = p.add(t, step, calls[step.Thread]); p.flaw != "" {
			break
		}
	}
	if t.after != nil {
		p.After = t.after(p.All())
	}
	return p
}

// add appends a step, or says why it cannot.
func (p *plan) add(t flawed, step Step, calls map[string]history.Op) (flaw string) {
	own, text := p.Threads[step.Thread], strings.ReplaceAll(step.Do, " ", "")
	if text != "" && strings.TrimFunc(text, unicode.IsLetter) == "" {
		p.moves = append(p.moves, move{step.Thread, text, len(own)})
		return ""
	}
	op, known := calls[text]
	isLock := slices.ContainsFunc(t.Spec.Methods, func(m history.Signature) bool { return m.Releases })
	switch {
	case !known:
		return fmt.Sprintf("thread %d can only begin %s, or make its next operation, which is named without brackets", step.Thread, t.repertoire(step.Thread))
	case isLock && t.Spec.Methods[op.Method].Releases != (len(own)%2 == 1):
		return "a thread must lock and unlock in turn"
	case t.maxCalls > 0 && len(own) == t.maxCalls:
		return fmt.Sprintf("a thread may begin at most %d calls here", t.maxCalls)
	}
	p.moves, p.Threads[step.Thread] = append(p.moves, move{step.Thread, "", len(own)}), append(own, op)
	return ""
}

// methodsOf lists the methods that a thread may call.
func (t flawed) methodsOf(thread int) (methods []history.Method) {
	if t.roles != nil {
		return t.roles[thread]
	}
	for method := range t.Spec.Methods {
		methods = append(methods, history.Method(method))
	}
	return methods
}

// callsOf lists every call that a thread may begin, by the text that a trace shows for it.
func (t flawed) callsOf(thread int) map[string]history.Op {
	calls := map[string]history.Op{}
	for _, method := range t.methodsOf(thread) {
		for argument := range 1 + t.Spec.Methods[method].Args*maxArgument {
			op := gen.Call(thread, method, argument)
			calls[t.Spec.FormatOp(op)] = op
		}
	}
	return calls
}

// repertoire names the calls that a thread can begin, for a student who has asked for something else.
func (t flawed) repertoire(thread int) string {
	var calls []string
	limit := ""
	for _, method := range t.methodsOf(thread) {
		call := t.Spec.FormatOp(gen.Call(thread, method))
		if signature := t.Spec.Methods[method]; signature.Args > 0 {
			call, limit = signature.Name+"(k)", fmt.Sprintf(" with k from 0 to %d", maxArgument)
		}
		calls = append(calls, `"`+call+`"`)
	}
	return strings.Join(calls, " or ") + limit
}
