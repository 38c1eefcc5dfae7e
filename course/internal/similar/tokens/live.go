package tokens

import (
	"go/constant"
	"slices"
)

// symbol is what a name stands for. Fields and methods go by their name alone, whatever their type.
type symbol struct {
	id       int
	local    bool
	declared bool
	value    constant.Value // if it is known and never changes
	bodies   []*part        // of the functions of this name

	live             bool
	waiting          []*part // parts that matter once it is live
	judged, harmless bool
}

type item struct {
	Token
	symbol *symbol
	field  *symbol // the item sets this field in a literal, and goes if the field does
}

// part is a declaration, field or statement. It is dead until it is shown to matter, so dead code
// that only feeds other dead code goes too.
type part struct {
	items  []item
	unsaid []item // used, but no evidence
	end    *Token // closes a block
	outer  *part
	inner  []*part

	serves *symbol   // it matters if this is read
	owner  *symbol   // but a method only if its type is used too
	calls  []*symbol // it matters if one of these has an effect
	acts   bool      // it has an effect itself
	needed bool      // it matters, as a jump does, with no effect outside its function
	branch bool      // it matters if an inner part does

	kept bool
}

func (p *part) walk(visit func(*part)) {
	visit(p)
	for _, inner := range p.inner {
		inner.walk(visit)
	}
}

func (p *part) hasEffect() bool {
	return p.acts || slices.ContainsFunc(p.calls, func(s *symbol) bool { return !s.isHarmless() })
}

// isHarmless reports whether calling s does nothing but give a result.
func (s *symbol) isHarmless() bool {
	if !s.judged {
		s.judged = true // so recursion counts as an effect
		harmless := len(s.bodies) > 0
		for _, body := range s.bodies {
			for _, statement := range body.inner {
				statement.walk(func(p *part) { harmless = harmless && !p.hasEffect() && (p.serves == nil || p.serves.local) })
			}
		}
		s.harmless = harmless
	}
	return s.harmless
}

// offer keeps a part that control can reach, or leaves it waiting. It gives the symbols that are read now.
func (p *part) offer() (read []*symbol) {
	switch {
	case p.owner != nil && !p.owner.live:
		p.owner.waiting = append(p.owner.waiting, p)
	case p.needed || p.hasEffect() || p.serves != nil && p.serves.live:
		read = p.keep()
	case p.serves != nil:
		p.serves.waiting = append(p.serves.waiting, p)
	}
	if p.branch {
		for _, inner := range p.inner {
			read = append(read, inner.offer()...)
		}
	}
	return read
}

func (p *part) keep() (read []*symbol) {
	if p == nil || p.kept {
		return nil
	}
	p.kept, read = true, p.outer.keep()
	for _, it := range slices.Concat(p.items, p.unsaid) {
		if it.symbol != nil && !it.symbol.live {
			read = append(read, it.symbol)
		}
	}
	if !p.branch {
		for _, inner := range p.inner {
			read = append(read, inner.offer()...)
		}
	}
	return read
}

// revive makes symbols live, and with them all that they need.
func revive(read []*symbol) {
	for i := 0; i < len(read); i++ {
		if s := read[i]; !s.live {
			s.live = true
			for _, p := range s.waiting {
				read = append(read, p.offer()...)
			}
		}
	}
}

func (p *part) flatten(unit Unit, whole bool) Unit {
	if !p.kept {
		return unit
	}
	for _, it := range p.items {
		if whole || it.field == nil || it.field.live {
			unit = append(unit, it.Token)
		}
	}
	for _, inner := range p.inner {
		unit = inner.flatten(unit, whole)
	}
	if p.end != nil {
		unit = append(unit, *p.end)
	}
	return unit
}
