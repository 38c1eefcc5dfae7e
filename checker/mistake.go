package checker

import (
	"errors"
	"fmt"
	"slices"
)

// firstMistake looks for one in the size and the ops. Most would not stop a search, only blunt it.
func (o Object[T]) firstMistake() error {
	if size := o.Size.numbers(); (o.Size.value != nil || o.Size.whole != nil) && (size == nil || size.first < 0) {
		return o.faulty(errors.New("its Size must be a range of numbers from 0 up, such as checker.Between(1, 8)"))
	}
	named := map[string]bool{}
	for i, op := range o.Ops {
		if op.method == nil {
			return o.faulty(fmt.Errorf("its Ops[%d] is empty", i))
		}
		named[op.Name] = true
	}
	for _, op := range o.Ops {
		m := *op.method
		if i := slices.IndexFunc(m.follows, func(taker string) bool { return !named[taker] }); i >= 0 {
			m.refuse("it releases %q, but the %s has no such method", m.follows[i], o.Name)
		} else if m.Releases && m.follows == nil && o.Scenarios.Generate == nil {
			m.refuse("it is never called, unless Releases names the methods that it follows")
		}
		if m.mistake != nil {
			return m.mistake
		}
	}
	return nil
}

// faulty places a mistake of the whole description at its first op.
func (o Object[T]) faulty(err error) error {
	site := "checker.Object"
	if i := slices.IndexFunc(o.Ops, func(op Op[T]) bool { return op.method != nil }); i >= 0 {
		site = o.Ops[i].site
	}
	return fmt.Errorf("%s: the %s: %w", site, o.Name, err)
}
