package history

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// message tells the diagnosis as one chain: what had happened, what the object held, and what the
// culprit had to return.
func (d *diagnosis) message() string {
	culprit := d.past.Calls[d.culprit]
	name := d.name(d.culprit)
	var clauses []string
	if facts := d.facts(); facts != "" {
		clauses = append(clauses, facts)
	}
	if d.allStates && len(d.states) > 0 && d.spec.Describe != nil {
		clauses = append(clauses, "the "+d.spec.Name+" "+d.spec.describeAny(d.states))
	}
	if d.allResults {
		clauses = append(clauses, name+" "+d.spec.duty(culprit, d.results))
	} else {
		clauses = append(clauses, name+" could not "+d.spec.outcome(culprit))
	}

	sentence := clauses[0]
	for i, clause := range clauses[1:] {
		sentence += []string{", so ", ", and "}[i] + clause
	}
	if len(clauses) == 1 {
		sentence = "however the calls before it took effect, " + sentence
	}
	return capitalize(sentence) + "."
}

// facts says what the causes had done.
func (d *diagnosis) facts() string {
	culprit := d.past.Calls[d.culprit]
	var earlier, meanwhile, running, facts []string
	for _, i := range d.causes {
		switch c := d.past.Calls[i]; {
		case c.Precedes(culprit):
			earlier = append(earlier, d.spec.withResult(d.past.Calls, i))
		case c.Pending():
			running = append(running, d.name(i))
		default:
			meanwhile = append(meanwhile, d.name(i)+strings.TrimRight(" returned "+d.spec.FormatResult(c.Method, c.Result), " "))
		}
	}
	if len(earlier) > 0 {
		facts = append(facts, list(earlier, "and")+" had returned before "+d.name(d.culprit)+" began")
	}
	if len(meanwhile) > 0 {
		facts = append(facts, list(meanwhile, "and")+" while "+d.name(d.culprit)+" ran")
	}
	if len(running) > 0 {
		facts = append(facts, list(running, "and")+" had begun and not yet returned")
	}
	switch {
	case d.unnamed == 0:
	case len(facts) == 0:
		facts = append(facts, fmt.Sprint("there had been ", d.unnamed, " updates"))
	case d.unnamed == 1:
		facts = append(facts, "there had been one other update")
	default:
		facts = append(facts, fmt.Sprint("there had been ", d.unnamed, " other updates"))
	}
	return strings.Join(facts, ", and ")
}

// remark points out a result that is made up or handed out twice.
func (d *diagnosis) remark() string {
	culprit := d.past.Calls[d.culprit]
	if !d.spec.returnsValue(culprit) {
		return ""
	}
	value, start := culprit.Result.Value, d.spec.initial(d.past.Size)
	if d.spec.returnsNoItem(start, culprit.Op) {
		return ""
	}
	putIn := slices.DeleteFunc(slices.Clone(d.past.Calls), func(c Call) bool {
		return !slices.Contains(c.Args[:d.spec.Methods[c.Method].Args], value)
	})
	storesValues := slices.ContainsFunc(d.spec.Methods, func(m Signature) bool { return m.Args > 0 && m.ShowArgs == nil })
	if _, fromStart := d.spec.perform(slices.Clone(start), culprit.Op, culprit.Result); len(putIn) == 0 && storesValues && !fromStart {
		return fmt.Sprintf("Nobody had put %d into the %s. ", value, d.spec.Name)
	}
	// Whether a value is used up shows on a new object that has been given only that value.
	if len(putIn) == 1 {
		start, _, _ = d.spec.Apply(start, putIn[0].Op)
	}
	after, first, _ := d.spec.Apply(start, culprit.Op)
	_, twice := d.spec.perform(after, culprit.Op, first)
	for _, i := range d.causes {
		if c := d.past.Calls[i]; !twice && len(putIn) <= 1 && d.spec.returnsValue(c) && c.Result.Value == value {
			return fmt.Sprintf("Two calls returned %d, which the %s can hand out only once. ", value, d.spec.Name)
		}
	}
	return ""
}

// returnsNoItem reports whether op takes an item, and on a new object answers with something else, such as its index.
func (s *Spec) returnsNoItem(start State, op Op) bool {
	m := s.Methods[op.Method]
	_, first, ready := s.Apply(slices.Clone(start), op)
	return ready && m.Args > 0 && m.ShowArgs == nil && m.Returns == Int && !slices.Contains(op.Args[:m.Args], first.Value)
}

// name prints a call so that it cannot be mistaken for another.
func (d *diagnosis) name(i int) string { return d.spec.nameIn(d.past.Calls, i) }

// nameIn adds the thread, and then a count, where other calls look like calls[i].
func (s *Spec) nameIn(calls []Call, i int) string {
	c, text := calls[i], s.FormatOp(calls[i].Op)
	rank, own, foreign := 1, 0, 0
	for _, other := range calls {
		switch {
		case other.Method != c.Method || other.Args != c.Args || other.List != c.List:
		case other.Thread == c.Thread:
			own++
			if other.Start < c.Start {
				rank++
			}
		case !s.Methods[c.Method].TakesID:
			foreign++
		}
	}
	if own > 1 {
		text = ordinal(rank) + " " + text
	}
	switch {
	case foreign > 0:
		return fmt.Sprintf("thread %d's %s", c.Thread, text)
	case own > 1:
		return "the " + text
	default:
		return text
	}
}

// withResult names a call together with what it returned.
func (s *Spec) withResult(calls []Call, i int) string {
	if result := s.FormatResult(calls[i].Method, calls[i].Result); result != "" && !calls[i].Pending() {
		return s.nameIn(calls, i) + " → " + result
	}
	return s.nameIn(calls, i)
}

// duty says what c had to do, given all the results that it could have had.
func (s *Spec) duty(c Call, results []Result) string {
	if len(results) == 0 {
		return "had to wait, not " + s.outcome(c)
	}
	var texts []string
	for _, result := range results {
		texts = append(texts, cmp.Or(s.FormatResult(c.Method, result), "nothing"))
	}
	return "had to return " + list(texts, "or") + ", not " + s.FormatResult(c.Method, c.Result)
}

func (s *Spec) outcome(c Call) string {
	return strings.TrimSpace("return " + s.FormatResult(c.Method, c.Result))
}

// describeAny joins descriptions, without repeating a verb: "was empty or held [1] or [2]".
func (s *Spec) describeAny(states []State) string {
	var texts []string
	lastVerb := ""
	for _, state := range states {
		text := s.Describe(state)
		verb, rest, _ := strings.Cut(text, " ")
		if verb == lastVerb {
			text = rest
		}
		if !slices.Contains(texts, text) && !slices.Contains(texts, verb+" "+rest) {
			texts, lastVerb = append(texts, text), verb
		}
	}
	return strings.Join(texts, " or ")
}

// list joins items as in "a, b and c".
func list(items []string, conjunction string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " " + conjunction + " " + items[len(items)-1]
}

func ordinal(n int) string {
	if n <= 3 {
		return []string{"first", "second", "third"}[n-1]
	}
	suffix := "th"
	if last := n % 10; n%100/10 != 1 && last >= 1 && last <= 3 {
		suffix = []string{"st", "nd", "rd"}[last-1]
	}
	return fmt.Sprint(n, suffix)
}

// capitalize leaves a sentence alone that starts with a call, since case matters in code.
func capitalize(sentence string) string {
	if first, _, _ := strings.Cut(sentence, " "); strings.Contains(first, "(") {
		return sentence
	}
	return strings.ToUpper(sentence[:1]) + sentence[1:]
}

// Held describes a collection, as in "held [1, 2]". It leaves out the middle of a long one.
func Held(items []int, opening, closing string) string {
	const shown = 4 // at each end
	if len(items) == 0 {
		return "was empty"
	}
	var texts []string
	for i, item := range items {
		switch {
		case i < shown || i >= len(items)-shown || len(items) == 2*shown+1:
			texts = append(texts, strconv.Itoa(item))
		case i == shown:
			texts = append(texts, "… "+strconv.Itoa(len(items)-2*shown)+" more …")
		}
	}
	return "held " + opening + strings.Join(texts, ", ") + closing
}
