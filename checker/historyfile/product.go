package historyfile

import (
	"slices"
	"strings"

	"lockstep/checker/history"
)

// product is several objects seen as one. Its methods are all of theirs, and its state is theirs
// in a row, each after its length.
type product struct {
	objects []object
	owner   []int            // the object of each method
	first   []history.Method // each object's first method
}

// product gives all calls as calls on one object.
func (t *Transcript) product() part {
	p := &product{}
	all := part{spec: &history.Spec{Name: "state", Init: p.init, Apply: p.apply, ReadOnly: p.readOnly, Describe: p.describe}}
	first := make([]history.Method, len(t.objects))
	for i, o := range t.objects {
		if !slices.ContainsFunc(t.calls, func(c call) bool { return c.object == i }) {
			continue // its state would make every step dearer
		}
		first[i] = history.Method(len(p.owner))
		p.owner = append(p.owner, slices.Repeat([]int{len(p.objects)}, len(o.spec.Methods))...)
		p.objects, p.first, all.spec.Methods = append(p.objects, o), append(p.first, first[i]), append(all.spec.Methods, o.spec.Methods...)
	}
	for i, c := range t.calls {
		c.Method += first[c.object]
		all.add(i, c.Call)
	}
	return all
}

func (p *product) init(size int) (s history.State) {
	for _, o := range p.objects {
		var own history.State
		if o.spec.Init != nil {
			own = o.spec.Init(size)
		}
		s = append(append(s, len(own)), own...)
	}
	return s
}

// section locates the state of one object.
func section(s history.State, object int) (from, to int) {
	for range object + 1 {
		from, to = to+1, to+1+s[to]
	}
	return from, to
}

func (p *product) apply(s history.State, op history.Op) (history.State, history.Result, bool) {
	owner := p.owner[op.Method]
	op.Method -= p.first[owner]
	from, to := section(s, owner)
	own, result, ready := p.objects[owner].spec.Apply(s[from:to:to], op)
	s[from-1] = len(own)
	return slices.Replace(s, from, to, own...), result, ready
}

func (p *product) readOnly(op history.Op, got history.Result) bool {
	owner := p.owner[op.Method]
	op.Method -= p.first[owner]
	return p.objects[owner].spec.ReadOnly(op, got)
}

func (p *product) describe(s history.State) string {
	var texts []string
	for i, o := range p.objects {
		from, to := section(s, i)
		texts = append(texts, o.name+" "+o.spec.Describe(s[from:to]))
	}
	return "was that " + strings.Join(texts, " and ")
}
