package intake

import (
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"lockstep/course/internal/answers"
	"lockstep/course/internal/config"
	"lockstep/course/internal/gradebook"
	"lockstep/grader/work"
)

// Work from a place that several students share is their team's, on an assignment where they are
// one. On any other it is nobody's until staff say whose.

const sharedPlace = "it came with the work of a team, which does not do this assignment together"

// makersOf lists who could have put work into a student's repository, or a team's.
func (c *Collector) makersOf(l *gradebook.Ledger, id string) []string {
	if gradebook.IsTeam(id) {
		return l.Members(c.home, id)
	} else if sharers := c.Sharers[id]; len(sharers) > 0 {
		return sharers
	}
	return []string{id}
}

// ForTeam gives a collector for the repository that a team has for an assignment. Work on any other
// is taken from it too, but what is missing there says nothing.
func (c *Collector) ForTeam(assignment string) *Collector {
	team := *c
	if team.home, team.Assignments = assignment, c.Course.Assignments; !slices.ContainsFunc(c.Assignments, func(a config.Assignment) bool { return a.ID == assignment }) {
		team.At, team.Chosen = time.Time{}, false
	}
	return &team
}

// fetched lists the assignments that a look at a repository is a fetch of.
func (c *Collector) fetched() []config.Assignment {
	return slices.DeleteFunc(slices.Clone(c.Assignments), func(a config.Assignment) bool { return c.home != "" && a.ID != c.home })
}

// ownerOf gives the id under which the work of some makers counts, or "" if they are not one group.
func ownerOf(g gradebook.Group, makers []string) string {
	if len(makers) == 0 || slices.ContainsFunc(makers, func(id string) bool { return !slices.Contains(g.Members, id) }) {
		return ""
	}
	return g.Owner()
}

// contentsOf adds the hashes of all the source and answers that lie under some ids.
func contentsOf(l *gradebook.Ledger, ids []string, a *config.Assignment, hashes map[string]bool) {
	for _, id := range ids {
		r := l.Record(id)
		for _, e := range a.Exercises {
			for _, s := range r.Submissions[e.ID] {
				hashes[s.Source] = true
			}
		}
		for _, answer := range r.Answers {
			hashes[answer.Document] = hashes[answer.Document] || answer.Assignment == a.ID
		}
	}
}

// claim says whose the work on an assignment in some place is.
type claim struct {
	owner  string          // empty for nobody's
	theirs map[string]bool // then, what is known to be somebody's already
}

// claims also keeps a repository that was a team's from bringing its earlier work to whoever has it next.
func (c *Collector) claims(ctx context.Context, b before, origin string) (map[string]claim, error) {
	claims := map[string]claim{}
	return claims, c.Book.View(ctx, func(l *gradebook.Ledger) error {
		takers := l.Takers(origin)
		if !slices.ContainsFunc(takers, gradebook.IsTeam) || c.home != "" {
			takers = nil
		}
		for i := range c.Assignments {
			a := &c.Assignments[i]
			g, own := b.groups[a.ID], claim{b.student, map[string]bool{}}
			if len(b.makers) > 1 || c.home != "" {
				own.owner = ownerOf(g, b.makers)
			}
			contentsOf(l, slices.DeleteFunc(slices.Clone(takers), func(id string) bool { return slices.Contains(g.Holders, id) || !tookFrom(l, id, a, origin) }), a, own.theirs)
			if len(own.theirs) > 0 {
				own.owner = ""
			}
			if own.owner == "" {
				for _, maker := range b.makers {
					contentsOf(l, l.Group(maker, a).Holders, a, own.theirs)
				}
			}
			claims[a.ID] = own
		}
		return nil
	})
}

func tookFrom(l *gradebook.Ledger, id string, a *config.Assignment, origin string) bool {
	for _, e := range a.Exercises {
		if slices.ContainsFunc(l.Record(id).Submissions[e.ID], func(s *gradebook.Submission) bool { return s.Origin == origin }) {
			return true
		}
	}
	return false
}

// only gives h with just the source and answers on an assignment whose hashes pass a test.
func (h handIn) only(a config.Assignment, keep func(hash string) bool) handIn {
	h.Found = maps.Clone(h.Found)
	maps.DeleteFunc(h.Found, func(id string, found work.Found) bool { return !a.Has(id) || !keep(found.Source.Hash()) })
	h.placed = map[string][]answers.Answer{a.ID: slices.DeleteFunc(slices.Clone(h.placed[a.ID]), func(answer answers.Answer) bool { return !keep(hashOf(answer)) })}
	return h
}

// leaveUnclaimed keeps the newest work in a repository as unread, unless it is known to be somebody's.
func (b before) leaveUnclaimed(ctx context.Context, tx *gradebook.Tx, a config.Assignment, own claim, h haul) error {
	if len(h.works) == 0 {
		return nil
	}
	w := h.works[len(h.works)-1]
	undated := w.Clock == gradebook.Fetched && b.windows[a.ID].DaysLate(w.At) > 0 && !b.sawAll(a, h)
	students := []string{b.student}
	if gradebook.IsTeam(b.student) {
		students = b.makers
	}
	return keepUnclaimed(ctx, tx, students, a, w.only(a, func(hash string) bool { return !own.theirs[hash] }), undated)
}

// keepUnclaimed keeps h's work on an assignment as unread work that may be any of some students'.
func keepUnclaimed(ctx context.Context, tx *gradebook.Tx, students []string, a config.Assignment, h handIn, undated bool) error {
	strays, err := keepUnownedAnswers(ctx, tx, a, h, h.Delivery)
	if err != nil {
		return err
	}
	for _, u := range append(h.asUnread(""), strays...) {
		u.Reason = sharedPlace
		for _, student := range students {
			if err := (sighting{u, gradebook.Nameless, h.Delivery, undated}).keep(ctx, tx, student, a); err != nil {
				return err
			}
		}
	}
	return nil
}

// keepUnownedAnswers keeps answers for whoever their entry or repository turns out to belong to.
// It gives as unread work those beside which no code stands for it.
func keepUnownedAnswers(ctx context.Context, tx *gradebook.Tx, a config.Assignment, h handIn, d gradebook.Delivery) (strays []work.Unread, _ error) {
	stands := map[string]bool{}
	for id, found := range h.Found {
		stands[gradebook.PlaceOf(d, found.Path)] = stands[gradebook.PlaceOf(d, found.Path)] || a.Has(id)
	}
	for _, answer := range h.placed[a.ID] {
		place := gradebook.PlaceOf(d, h.shown(answer.Path))
		if err := tx.Answer(ctx, "", a.ID, place+"/"+answer.Name, []byte(answer.Content.Value()), d); err != nil {
			return nil, err
		}
		if !stands[place] {
			strays = append(strays, work.Unread{Path: h.shown(answer.Path), Exercises: exerciseIDs(a), Digest: hashOf(answer)})
		}
		stands[place] = true
	}
	return strays, nil
}

// upload is a hand-in of a download, and whose its work is.
type upload struct {
	handIn
	makers []string // for one that is named after a team
	// others holds, by assignment, the hashes of work that a team mate has too, or has had first.
	others map[string]map[string]bool
}

// uploads reads a student's entries, and those of their teams.
func (c *Collector) uploads(ctx context.Context, d *Downloads, b before) (all []upload, err error) {
	for _, h := range c.handIns(d, d.owned[b.student]) {
		all = append(all, upload{handIn: h})
	}
	if !c.Course.HasTeams() {
		return all, nil
	}
	teams := map[string]bool{}
	for _, g := range b.groups {
		teams[g.Owner()] = g.Team != ""
	}
	for _, team := range slices.Sorted(maps.Keys(teams)) {
		if teams[team] {
			for _, h := range c.handIns(d, d.owned[team]) {
				all = append(all, upload{handIn: h, makers: []string{team}})
			}
		}
	}
	var mates [][]string // for each upload, those whose work it may hold
	err = c.Book.View(ctx, func(l *gradebook.Ledger) error {
		for i := range all {
			u := &all[i]
			if u.others = map[string]map[string]bool{}; u.makers != nil {
				u.makers = c.makersOfUpload(l, d, u.makers[0], u.handIn)
			}
			mates = append(mates, u.mates(c.Course, b))
			for _, a := range c.Assignments {
				u.others[a.ID] = map[string]bool{}
				for _, mate := range b.outside(a, mates[i]) {
					contentsOf(l, l.Group(mate, &a).Holders, &a, u.others[a.ID])
				}
			}
		}
		return nil
	})
	for i := range mates {
		c.compareEntries(d, b, all[i], mates[i])
	}
	return slices.DeleteFunc(all, func(u upload) bool { return u.makers != nil && !slices.Contains(u.makers, b.student) }), err
}

// makersOfUpload takes a team's name to mean its members on the last assignment that the upload is for.
func (c *Collector) makersOfUpload(l *gradebook.Ledger, d *Downloads, team string, h handIn) []string {
	byDue := slices.SortedStableFunc(slices.Values(c.Course.Assignments), func(a, b config.Assignment) int { return a.Due.Compare(b.Due) })
	for _, fits := range []func(config.Assignment) bool{
		func(a config.Assignment) bool { return d.fetches[a.ID] && h.offers(a) },
		h.offers,
		func(a config.Assignment) bool { return d.about[a.ID] },
		func(config.Assignment) bool { return true },
	} {
		for _, a := range slices.Backward(byDue) {
			if members := l.Members(a.ID, team); a.Teams && len(members) > 0 && fits(a) {
				return members
			}
		}
	}
	return []string{}
}

// mates lists the makers of a team's upload, or for a student's, the teams whose work it holds.
func (u upload) mates(c *config.Course, b before) (mates []string) {
	if u.makers != nil {
		return u.makers
	}
	for _, a := range c.Assignments {
		if u.offers(a) {
			mates = append(mates, b.groups[a.ID].Members...)
		}
	}
	slices.Sort(mates)
	return slices.Compact(mates)
}

// outside gives those of some students who do not share an assignment's result.
func (b before) outside(a config.Assignment, students []string) []string {
	return slices.DeleteFunc(slices.Clone(students), func(id string) bool { return slices.Contains(b.groups[a.ID].Members, id) })
}

// compareEntries notices where each member has handed in the team's whole folder.
func (c *Collector) compareEntries(d *Downloads, b before, u upload, mates []string) {
	read := map[string][]handIn{}
	for _, a := range c.Assignments {
		if u.makers != nil || !u.offers(a) {
			continue
		}
		for _, mate := range b.outside(a, mates) {
			if _, known := read[mate]; !known {
				read[mate] = c.handIns(d, d.owned[mate])
			}
			for _, h := range read[mate] {
				h.only(a, func(hash string) bool { u.others[a.ID][hash] = true; return false })
			}
		}
	}
}

// split gives the part of an upload that counts on an assignment, the id that it counts under, and the part that is nobody's.
func (u upload) split(b before, a config.Assignment) (own handIn, owner string, unclaimed handIn) {
	isNew := func(hash string) bool { return !b.sources[hash] && !b.kept[[2]string{a.ID, hash}] }
	none := func(string) bool { return false }
	if u.makers == nil {
		doubtful := func(hash string) bool { return u.others[a.ID][hash] && isNew(hash) }
		return u.only(a, func(hash string) bool { return !doubtful(hash) }), b.student, u.only(a, doubtful)
	}
	if owner = ownerOf(b.groups[a.ID], u.makers); owner != "" {
		return u.handIn, owner, u.only(a, none)
	}
	return u.only(a, none), b.student, u.only(a, func(hash string) bool { return isNew(hash) && !u.others[a.ID][hash] })
}

// teamNames finds teams by what their uploads are called.
type teamNames map[string][]string

func indexTeams(names []string) teamNames {
	index := teamNames{}
	for _, name := range names {
		for _, key := range []string{"=" + strings.ToLower(name), teamKey(name), teamKey(ascii(name))} {
			if id := gradebook.TeamID(name); key != "" && !slices.Contains(index[key], id) {
				index[key] = append(index[key], id)
			}
		}
	}
	return index
}

// teamKey makes "Team_3" the name of the team "3".
func teamKey(name string) string {
	key := squash(name)
	for _, word := range []string{"team", "group"} {
		if rest, found := strings.CutPrefix(key, word); found && rest != "" {
			return rest
		}
	}
	return key
}

func (t teamNames) called(name string) []string {
	if exact := t["="+strings.ToLower(name)]; len(exact) > 0 {
		return exact
	}
	return t[teamKey(name)]
}

// owners gives the teams whose upload an entry may be. Canvas puts a group's name in place of the
// student's, and Moodle does too, or puts it and a hyphen in front.
func (t teamNames) owners(entry string, students names) []string {
	if m := canvasName.FindStringSubmatch(entry); m != nil && len(students.people[squash(m[1])]) == 0 {
		return t.called(m[1])
	}
	if len(students.owners(entry)) > 0 {
		return nil
	}
	m := moodleName.FindStringSubmatch(entry)
	if m == nil {
		return t.called(stem(entry))
	}
	for i, r := range m[1] {
		if r == '-' && len(students.people[squash(m[1][i:])]) > 0 && len(t.called(m[1][:i])) > 0 {
			return t.called(m[1][:i])
		}
	}
	return t.called(m[1])
}
