package breakit

import (
	"fmt"
	"slices"
	"strings"

	"lockstep/checker"
	"lockstep/checker/gen"
	"lockstep/checker/history"
	"lockstep/checker/sched"
)

// operations names the steps that flawed code may take. A call begins with an Idle one.
var operations = map[sched.Kind]string{sched.Load: "Load", sched.Store: "Store", sched.Update: "CompareAndSwap"}

// move is a step that is well formed.
type move struct {
	thread int
	kind   sched.Kind
	calls  int // that the thread has begun before it
}

// plan is a schedule up to its first step that could not be taken in any run.
type plan struct {
	checker.Scenario
	moves []move
	flaw  string // of the step after the moves, if there is one
}

func (t flawed) plan(steps []Step) plan {
	p := plan{Scenario: checker.Scenario{Before: t.before, Threads: make([][]history.Op, threads)}}
	calls := [threads]map[string]history.Op{t.callsOf(0), t.callsOf(1)}
	for _, step := range steps {
		if step.Thread < 0 || step.Thread >= threads {
			p.flaw = "there are only the threads 0 and 1"
			break
		}
		if p.flaw = p.add(t.Spec, step, calls[step.Thread]); p.flaw != "" {
			break
		}
	}
	if t.after != nil {
		p.After = t.after(p.All())
	}
	return p
}

// add appends a step, or says why it cannot.
func (p *plan) add(spec *history.Spec, step Step, calls map[string]history.Op) (flaw string) {
	own, text := p.Threads[step.Thread], strings.ReplaceAll(step.Do, " ", "")
	for kind, name := range operations {
		if text == name {
			p.moves = append(p.moves, move{step.Thread, kind, len(own)})
			return ""
		}
	}
	op, known := calls[text]
	if !known {
		return fmt.Sprintf("thread %d can only %s", step.Thread, repertoire(spec, step.Thread))
	}
	isLock := slices.ContainsFunc(spec.Methods, func(m history.Signature) bool { return m.Releases })
	if isLock && spec.Methods[op.Method].Releases != (len(own)%2 == 1) {
		return "a thread must lock and unlock in turn"
	}
	p.moves, p.Threads[step.Thread] = append(p.moves, move{step.Thread, sched.Idle, len(own)}), append(own, op)
	return ""
}

// callsOf lists every call that a thread may begin, by the text that a trace shows for it.
func (t flawed) callsOf(thread int) map[string]history.Op {
	calls := map[string]history.Op{}
	for method, signature := range t.Spec.Methods {
		for argument := range 1 + signature.Args*maxArgument {
			op := gen.Call(thread, history.Method(method), argument)
			calls[t.Spec.FormatOp(op)] = op
		}
	}
	return calls
}

// repertoire says what a thread can do, for a student who has asked for something else.
func repertoire(spec *history.Spec, thread int) string {
	var calls []string
	limit := ""
	for method, signature := range spec.Methods {
		call := spec.FormatOp(gen.Call(thread, history.Method(method)))
		if signature.Args > 0 {
			call, limit = signature.Name+"(k)", fmt.Sprintf(" with k from 0 to %d", maxArgument)
		}
		calls = append(calls, `"`+call+`"`)
	}
	return "begin " + strings.Join(calls, " or ") + limit + `, or make a "Load", "Store" or "CompareAndSwap"`
}
