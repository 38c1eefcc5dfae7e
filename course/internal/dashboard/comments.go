package dashboard

import (
	"slices"

	"lockstep/course/internal/gradebook"
)

// remark is a comment, with the form that withdraws it.
type remark struct {
	*gradebook.Comment
	When string
	Form form
}

// RemarkOn prepares a comment for its template.
func (f frame) RemarkOn(c *gradebook.Comment) remark {
	return remark{c, f.When(c.At), f.Form("uncomment", decimal(c.ID))}
}

func (d *dashboard) comment(s sent) (string, error) {
	student, err := d.enrolled(s)
	if err != nil {
		return "", err
	}
	_, a, err := d.standing(s.Context(), student, s.URL.Query().Get("assignment"))
	if err != nil {
		return "", err
	}
	for _, p := range partsOf(a) {
		i := slices.IndexFunc(p.Versions, func(v *version) bool { return v.ID == s.integer("version") })
		if i < 0 {
			continue
		}
		files, _, err := d.filesOf(s.Context(), p, p.Versions[i])
		if err != nil {
			return "", err
		}
		c := gradebook.Comment{Student: student, Assignment: a.ID, Exercise: p.ExerciseID(), Source: p.Versions[i].Hash, Line: int(s.integer("line")), Text: s.PostFormValue("text")}
		for name := range files {
			if fileKey(name) == s.field("file") {
				c.File = name
			}
		}
		if lines := len(linesOf(files[c.File])); c.Line < 1 || c.Line > lines {
			return "", refuse("there is no line %q; the file has %d", s.field("line"), lines)
		}
		return withoutToken(s.Request), s.member.Comment(s.Context(), c)
	}
	return "", refuse("that is no version of this student's work on %s", a.ID)
}

func (d *dashboard) uncomment(s sent) (string, error) {
	student, err := d.enrolled(s)
	if err != nil {
		return "", err
	}
	c := gradebook.Comment{Student: student, Assignment: s.URL.Query().Get("assignment"), Withdraws: s.integer("subject")}
	return withoutToken(s.Request), s.member.Comment(s.Context(), c)
}
