package dashboard

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"lockstep/course/internal/scoring"
	"lockstep/course/internal/staff"
)

// entry is what the fields of one manual item hold. Their names end in a dot and the item's name.
type entry struct {
	Score, Comment string
	Deductions     []string
	Confirmed      bool // the mark still holds for work that came after it
}

func entryOf(item scoring.Item) (e entry) {
	if item.Mark == nil {
		return e
	}
	e.Score, e.Comment = number(*item.Score), item.Mark.Comment
	for _, listed := range item.Deductions {
		for _, given := range item.Mark.Deductions {
			if strings.EqualFold(given.Reason, listed.Reason) {
				e.Deductions = append(e.Deductions, listed.Reason)
			}
		}
	}
	return e
}

// typedEntry also reports whether the fields were changed. Only those that were are sent on, so
// that two people can mark different items of one student at once.
func typedEntry(f form, item string) (e entry, changed bool) {
	e = entry{f.Value("score." + item), f.Value("comment." + item), f.typed["deduction."+item], f.typed.Has("confirmed." + item)}
	return e, f.typed.Has("score."+item) && e.Digest() != f.Value("was."+item)
}

var lineBreaks = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Digest is the same after a browser has had the fields, though that changes their line breaks.
func (e entry) Digest() string {
	fields := strings.Join(append([]string{strings.TrimSpace(e.Score), strings.TrimSpace(e.Comment), fmt.Sprint(e.Confirmed)}, e.Deductions...), "\x00")
	return fmt.Sprintf("%.8x", sha256.Sum256([]byte(lineBreaks.Replace(fields))))
}

// Has reports whether a deduction is ticked.
func (e entry) Has(reason string) bool { return slices.Contains(e.Deductions, reason) }

// fieldset is a manual item in the form.
type fieldset struct {
	scoring.Item
	Entry   entry
	Was     string // the digest of the mark in force
	Current bool   // the keys act on it
}

// Fieldsets fills the form with the marks in force, or where some were typed and refused, with those.
// The keys start at the first item that was typed, or else at the first that the round is here for.
func (w *work) Fieldsets(f form) (sets []fieldset) {
	current, best := 0, 0
	for i, item := range w.Assignment.Items {
		set, claim := fieldset{Item: item, Entry: entryOf(item)}, 0
		set.Was = set.Entry.Digest()
		switch typed, changed := typedEntry(f, item.Name); {
		case changed:
			set.Entry, claim = typed, 3
		case w.Round.waitsFor(item):
			claim = 2
		case w.Round.covers(item.Name):
			claim = 1
		}
		if sets = append(sets, set); claim > best {
			current, best = i, claim
		}
	}
	sets[current].Current = true
	return sets
}

func (d *dashboard) mark(s sent) (string, error) {
	student, err := d.enrolled(s)
	if err != nil {
		return "", err
	}
	_, a, err := d.standing(s.Context(), student, s.subject)
	if err != nil {
		return "", err
	}
	markings, err := typedMarkings(s, student)
	if err != nil {
		return "", err
	}
	// A mark counts as given to all the work before it.
	if len(markings) > 0 && s.PostForm.Has("work") && newestVersion(a) > s.integer("work") {
		return "", refuse("more work was handed in while you were reading; it is on this page now, so look at it and save again")
	}
	if _, err := s.member.Mark(s.Context(), markings...); err != nil {
		return "", err
	}
	if s.PostForm.Has("onward") {
		return roundOf(s.URL.Query()).Next(student), nil
	}
	return withoutToken(s.Request), nil
}

// typedMarkings goes by the form's items and not the course's, so that one that has been renamed
// since is refused, and not passed over.
func typedMarkings(s sent, student string) (markings []staff.Marking, _ error) {
	for _, item := range s.PostForm["item"] {
		e, changed := typedEntry(form{typed: s.PostForm}, item)
		m := staff.Marking{Student: student, Assignment: s.subject, Item: item}
		switch blank := strings.TrimSpace(e.Score) == ""; {
		case s.PostFormValue("withdraw") == item:
			markings = append(markings, m)
			continue
		case !changed:
			continue
		case blank && len(e.Deductions) == 0:
			return nil, refuse("give %q a score, or tick a deduction", item)
		case !blank:
			score, err := staff.ParseScore(e.Score)
			if err != nil {
				return nil, err
			}
			m.Score = &score
		}
		m.Deductions, m.Comment = e.Deductions, e.Comment
		markings = append(markings, m)
	}
	return markings, nil
}
