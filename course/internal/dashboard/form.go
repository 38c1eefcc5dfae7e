package dashboard

import (
	"cmp"
	"crypto/subtle"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"lockstep/course/internal/staff"
)

// actions carry out a page's forms, by their field "do". Each gives the address to go on to.
type actions map[string]func(sent) (next string, err error)

// sent is a form on its way in.
type sent struct {
	*http.Request
	member  staff.Member
	subject string // what the form is about, such as an assignment
}

func (s sent) field(name string) string { return strings.TrimSpace(s.PostFormValue(name)) }

func (s sent) integer(name string) int64 {
	n, _ := strconv.ParseInt(s.field(name), 10, 64) // 0 is no id, no line and no revision
	return n
}

// withdraws reports whether the form was sent by its button for taking a decision back.
func (s sent) withdraws() bool { return s.PostForm.Has("withdraw") }

func refuse(format string, args ...any) error {
	return &staff.Refusal{Reason: fmt.Sprintf(format, args...)}
}

var errForeignForm = errors.New("this form was not made for your present login; if it is yours, check it and send it again")

// take carries out a form. If that fails, the page comes back with all that was typed.
func (d *dashboard) take(w http.ResponseWriter, r *http.Request, p page) {
	course, _ := d.Class()
	v, s := visitorOf(r), sent{Request: r, subject: r.PostFormValue("subject")}
	s.member = staff.Member{Course: course, Book: d.Book, Name: v.Staff, Seen: new(s.integer("seen"))}
	var next string
	var err error
	switch act := p.actions[s.field("do")]; {
	case !v.bearer && subtle.ConstantTimeCompare([]byte(s.field("key")), []byte(v.formKey)) != 1:
		err = errForeignForm
	case act == nil:
		err = refuse("this page has no such form")
	default:
		next, err = act(s)
	}
	if err != nil {
		d.serve(w, r, p, &draft{err: err, typed: r.PostForm, seen: *s.member.Seen})
		return
	}
	redirect(w, next)
}

// isConflict reports whether decisions that were not seen are all that is wrong.
func isConflict(err error) bool {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		return !slices.ContainsFunc(joined.Unwrap(), func(err error) bool { return !isConflict(err) })
	}
	refusal, ok := errors.AsType[*staff.Refusal](err)
	return ok && refusal.Conflict
}

// draft is a form that was refused.
type draft struct {
	err    error
	typed  url.Values
	seen   int64
	Placed bool // the page has its form
}

// Reason is why it was refused.
func (d *draft) Reason() string { return d.err.Error() }

// Texts gives the words that were typed, for a page that no longer has the form.
func (d *draft) Texts() (texts []string) {
	for _, name := range slices.Sorted(maps.Keys(d.typed)) {
		if text := d.typed.Get(name); text != "" && (name == "why" || name == "text" || strings.HasPrefix(name, "comment.")) {
			texts = append(texts, text)
		}
	}
	return texts
}

// form is a form on its way out.
type form struct {
	Address, Do, Subject, Key string
	Seen                      int64
	Refusal                   string
	typed                     url.Values
}

// Form gives one of the page's forms, as it was typed if it has just been refused.
func (f frame) Form(do, subject string) form {
	out := form{Address: f.Here, Do: do, Subject: subject, Key: f.formKey, Seen: f.Revision}
	if d := f.Draft; d != nil && d.typed.Get("do") == do && d.typed.Get("subject") == subject {
		out.Refusal, out.typed, d.Placed = d.Reason(), d.typed, true
		// A colleague's decision counts as seen only once a refusal has pointed it out.
		if !isConflict(d.err) {
			out.Seen = d.seen
		}
	}
	return out
}

// Value gives what was typed into a field, or else what it starts with.
func (f form) Value(name string, initial ...string) string {
	if f.typed.Has(name) {
		return f.typed.Get(name)
	}
	return cmp.Or(initial...)
}
