package checker

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"

	"lockstep/checker/history"
)

// Arg says which values an argument takes. Inside the checker each is a number, or a few. Scenarios,
// replay tokens and shrinking work on those, and a value is made only when a call is.
//
// Give methods the same Arg where they mean the same thing, such as a key, so that their calls meet.
type Arg[A any] struct {
	param
	value func(number int) A                            // if its number is all that it takes
	whole func(op *history.Op, slot int, c *contexts) A // if not
	text  func(A) string
}

// param is an argument, whatever its type.
type param struct {
	domain  *domain   // of its one number, which is in Op.Args
	columns []*domain // of its rows, which are in Op.List
	rows    int       // how many a call may have; 0 means that it is always one
	plain   bool      // it is an [Item] or the [Caller]
	mapped  bool      // its values are not its numbers
	counts  string    // see [Arg.Counting]
	show    func(history.Op) string
}

// numbers is the domain of an argument whose values are just a range of numbers, and otherwise nil.
func (p param) numbers() *domain {
	if p.mapped || p.domain == nil || p.domain.first > p.domain.last {
		return nil
	}
	return p.domain
}

// domain is the numbers that stand for one kind of value.
type domain struct {
	first, last int
	// deal starts a scenario, and gives the source of its numbers.
	deal   func(*rand.Rand, Shape) func() int
	shrink shrinking
}

func (d *domain) has(number int) bool { return d.first <= number && number <= d.last }

func (d *domain) nearZero() int { return min(max(d.first, 0), d.last) }

// shrinking is how a number may be made simpler.
type shrinking int

const (
	renumber shrinking = iota // only the order of the numbers matters
	lower
	keep
)

func number(n int) int { return n }

// Item is an int for the object to store and hand out again. A scenario's items mostly differ, which
// shows every reordering. Now and then they repeat, or are extreme.
var Item = Arg[int]{value: number, param: param{plain: true, domain: &domain{first: math.MinInt, last: math.MaxInt, deal: dealItems}}}

func dealItems(r *rand.Rand, shape Shape) func() int {
	last, awkward := 0, pick(r, []int{0, 1}, []int{0, 1}, []int{0, -1, math.MinInt, math.MaxInt})
	if shape.Threads*shape.Calls <= 10 && oneIn(r, 6) {
		return func() int { return pick(r, awkward...) }
	}
	return func() int { last++; return last }
}

// Caller is the id of the calling thread, from 0 to the object's size less one.
var Caller = Arg[int]{whole: func(op *history.Op, _ int, _ *contexts) int { return op.Thread }, param: param{plain: true}}

// Between is an int from first to last, such as a key. A scenario keeps to a few, so that calls meet.
func Between(first, last int) Arg[int] {
	deal := func(r *rand.Rand, shape Shape) func() int {
		few, from := pick(r, 1, 2, 2, 3, 3, 4, 5)+shape.Calls/6, min(max(first, 0), last)
		pool := []int{first, last}
		if !oneIn(r, 16) || first == math.MinInt || last == math.MaxInt {
			pool = nil
		}
		for i := range min(few, last-from) + 1 {
			pool = append(pool, from+i)
		}
		pool = slices.Delete(pool, 0, r.IntN(min(len(pool), 2)))
		return func() int { return pick(r, pool...) }
	}
	return Arg[int]{value: number, param: param{domain: &domain{first: first, last: last, deal: deal}}}
}

// AtLeast is [Between] with no upper limit.
func AtLeast(first int) Arg[int] { return Between(first, math.MaxInt) }

// Amount is like [Between], for a number whose size matters. Shrinking lowers it.
func Amount(first, last int) Arg[int] {
	a := Between(first, last)
	a.domain.shrink = lower
	return a
}

// OneOf is one of some values, whose numbers are their places in the list. Put the simplest first.
func OneOf[A any](values ...A) Arg[A] {
	return Map(Between(0, len(values)-1), func(i int) A { return values[i] })
}

// Map makes values of any type from those of another argument. Each call gets a new one.
func Map[A, B any](a Arg[A], f func(A) B) Arg[B] {
	b := Arg[B]{param: a.param}
	if b.plain, b.mapped = false, true; a.value != nil {
		b.value = func(n int) B { return f(a.value(n)) }
	} else {
		b.whole = func(op *history.Op, slot int, c *contexts) B { return f(a.whole(op, slot, c)) }
	}
	return b
}

// Deal gives the source of one scenario's numbers, for a generator of one's own. The argument must
// have a single number.
func (a Arg[A]) Deal(r *rand.Rand, shape Shape) func() int { return a.domain.deal(r, shape) }

// Counting makes a limit of the argument's last number, or of a list's most rows. A check then says
// how far it went, as in "512 words in a call".
func (a Arg[A]) Counting(what string) Arg[A] {
	a.counts = what
	return a
}

// Shown prints the argument's values in another way than fmt does.
func (a Arg[A]) Shown(text func(A) string) Arg[A] {
	a.text, a.plain = text, false
	return a
}

// List is a slice of rows, at least one. A row is an int, or a struct with an int field for each
// column. Most calls have a few, some have most, and shrinking drops them. A method may take one List or
// [Fields].
func List[Row any](most int, columns ...Arg[int]) Arg[[]Row] {
	a := Arg[[]Row]{whole: func(op *history.Op, _ int, _ *contexts) []Row { return slices.Clone(history.Rows[Row](op.List)) }}
	a.rows, a.columns = most, domainsOf[Row](columns)
	return a
}

// Fields is one row of a [List], for a method with more than three arguments.
func Fields[Row any](columns ...Arg[int]) Arg[Row] {
	return Arg[Row]{
		whole: func(op *history.Op, _ int, _ *contexts) Row { return history.Rows[Row](op.List)[0] },
		param: param{columns: domainsOf[Row](columns)},
	}
}

// domainsOf has a nil among its results if the columns do not fit the row.
func domainsOf[Row any](columns []Arg[int]) (domains []*domain) {
	row, kinds := reflect.TypeFor[Row](), []reflect.Kind(nil)
	if kinds = append(kinds, row.Kind()); row.Kind() == reflect.Struct {
		kinds = nil
		for field := range row.Fields() {
			kinds = append(kinds, field.Type.Kind())
		}
	}
	if len(columns) == 0 || !slices.Equal(kinds, slices.Repeat([]reflect.Kind{reflect.Int}, len(columns))) {
		return []*domain{nil}
	}
	for _, column := range columns {
		domains = append(domains, column.numbers())
	}
	return domains
}

// placed is an argument of one method.
type placed[A any] struct {
	Arg[A]
	slot int // in Op.Args
}

func (p *placed[A]) in(op *history.Op, c *contexts) A {
	if p.value != nil {
		return p.value(op.Args[p.slot])
	}
	return p.whole(op, p.slot, c)
}

// of adds the argument to those of m.
func (a Arg[A]) of(m *method) *placed[A] {
	p := &placed[A]{a, m.Args}
	switch {
	case a.value == nil && a.whole == nil, a.domain != nil && a.domain.first > a.domain.last:
		m.refuse("argument %d has no values", len(m.params)+1)
	case slices.Contains(a.columns, nil):
		m.refuse("a row must be an int or a struct of ints, with a column for each that is a range, such as checker.Between(0, 3)")
	case a.columns != nil && m.columns() != nil:
		m.refuse("only one argument may be a List or Fields")
	case m.Timed:
		m.refuse("the patience must be the last argument")
	case a.domain == contextNumbers:
		m.contexts, p.show = true, func(op history.Op) string { return contextNames[op.Args[p.slot]] }
		fallthrough
	case a.domain != nil:
		m.Args++
	case a.columns == nil:
		m.TakesID, p.plain = true, p.plain && len(m.params) == 0
	}
	if a.domain == Patience.domain {
		m.Timed, m.Tries = true, true
	}
	if text := a.text; p.show == nil {
		if text == nil {
			text = show[A]
		}
		p.show = func(op history.Op) string {
			return text(p.in(&op, nil))
		}
	}
	m.params = append(m.params, p.param)
	return p
}

// columns are those of the method's list, if it has one.
func (m *method) columns() []*domain { return m.list().columns }

func (m *method) list() (list param) {
	for _, p := range m.params {
		if p.columns != nil {
			return p
		}
	}
	return list
}

func show[V any](value V) string {
	format := map[reflect.Type]string{reflect.TypeFor[string](): "%q", reflect.TypeFor[[]string](): "%q"}[reflect.TypeFor[V]()]
	return fmt.Sprintf(cmp.Or(format, "%v"), value)
}
