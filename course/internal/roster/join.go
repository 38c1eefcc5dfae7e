package roster

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// join gives students the GitHub names, repositories and teams that a second file has for them.
func (r *Roster) join(file string, data []byte, encoding string) error {
	l, err := readLayout(data, encoding)
	if err != nil {
		return inFile(file, err)
	}
	if !l.has(githubField) && !l.has(repoField) && l.team < 0 {
		return inFile(file, atRow(l.head.number, errors.New(`no column holds GitHub names; call one "github"`)))
	}
	entries, notes, errs := l.entries()
	directory, seen := newDirectory(r.Students), claims{}
	for _, s := range r.Students {
		_ = seen.add(s, s.owner(), r.Has.Team || r.Has.Group) // The roster has passed this check.
	}
	unmatched := r.joinTeams(file, l, entries, directory)
	for _, e := range entries {
		if e.GitHub == "" && e.Repo == "" {
			continue
		}
		if l.has(githubIDField) && l.has(plainIDField) {
			e.Name = "" // Classroom's is that of the GitHub profile, where anybody may write anything.
		}
		found := directory.find(e.Student)
		switch len(found) {
		case 0:
			unmatched = append(unmatched, fmt.Sprintf("row %d matches nobody on the roster: %s", e.row, e.summary()))
		case 1:
			s := &r.Students[found[0]]
			if err := cmp.Or(s.adopt(e.Student), seen.add(*s, s.owner(), r.Has.Team || r.Has.Group)); err != nil {
				errs = append(errs, atRow(e.row, err))
			}
		default:
			errs = append(errs, atRow(e.row, fmt.Errorf("it fits both %s and %s; give it the right id, and nothing of the other's",
				r.Students[found[0]].owner(), r.Students[found[1]].owner())))
		}
	}
	if len(errs) > 0 {
		return inFile(file, errs...)
	}
	for _, s := range r.Students {
		if s.GitHub == "" && l.has(githubField) {
			unmatched = append(unmatched, "no GitHub name for "+s.summary())
		}
	}
	r.Has.GitHub, r.Has.Repo = r.Has.GitHub || l.has(githubField), r.Has.Repo || l.has(repoField)
	r.Notes, r.Unmatched = append(r.Notes, prefix(file, notes)...), prefix(file, unmatched)
	return nil
}

func (s Student) owner() string { return fmt.Sprintf("student %q", s.ID) }

func (s Student) summary() string {
	return strings.Join(slices.Compact(slices.DeleteFunc([]string{s.ID, s.Email, s.Name, s.GitHub}, func(text string) bool { return text == "" })), ", ")
}

// adopt fills in what s lacks, and never replaces what it has.
func (s *Student) adopt(from Student) error {
	if s.GitHub != "" && from.GitHub != "" && !strings.EqualFold(s.GitHub, from.GitHub) {
		return fmt.Errorf("%s already has the GitHub name %q, not %q; keep only the right one", s.owner(), s.GitHub, from.GitHub)
	}
	if s.Repo != "" && from.Repo != "" && repoKey(s.Repo) != repoKey(from.Repo) {
		return fmt.Errorf("%s already has the repository %q; keep only the right one", s.owner(), Redact(s.Repo))
	}
	s.GitHub, s.Repo = cmp.Or(s.GitHub, from.GitHub), cmp.Or(s.Repo, from.Repo)
	return nil
}

// directory finds students, as indices, by what another file may call them.
type directory struct{ byKey, byNumber, byName map[string][]int }

func newDirectory(students []Student) directory {
	d := directory{map[string][]int{}, map[string][]int{}, map[string][]int{}}
	for i, s := range students {
		add := func(index map[string][]int, key string) {
			if key = strings.ToLower(key); key != "" {
				index[key] = append(index[key], i)
			}
		}
		add(d.byKey, s.ID)
		add(d.byKey, s.Email)
		add(d.byKey, s.Login)
		add(d.byNumber, strings.TrimLeft(s.ID, "0"))
		add(d.byName, s.Name)
	}
	return d
}

// find trusts an id or an address. It goes by a name only where the row offers neither, since a
// wrong match would give one student another's repository.
func (d directory) find(row Student) []int {
	id := strings.ToLower(row.ID)
	if row.IDSource == FromGitHub {
		id = ""
	}
	found := d.byKey[id]
	if len(found) == 0 {
		found = d.byNumber[strings.TrimLeft(id, "0")] // A form or a spreadsheet drops leading zeros.
	}
	found = slices.Concat(found, d.byKey[strings.ToLower(row.Email)], d.byKey[strings.ToLower(row.Login)])
	if len(found) == 0 && row.Email == "" {
		// In GitHub Classroom, the identifier itself is often a name.
		found = slices.Clone(d.byName[strings.ToLower(turn(cmp.Or(id, row.Name)))])
	}
	slices.Sort(found)
	return slices.Compact(found)
}
