package githubsync

import (
	"context"
	"database/sql"
	"errors"
	"slices"
	"strings"

	"lockstep/course/internal/githubapi"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/scoring"
)

// arrears is what a student's commits should say and do not, newest first.
type arrears struct {
	term    scoring.Term
	notices []*notice
	grading bool // the newest commit waits for its result
}

// next gives the notice that is most wanted: the newest result, or else the newest of the rest.
func (a arrears) next() *notice {
	if len(a.notices) == 0 {
		return nil
	}
	return a.notices[max(0, slices.IndexFunc(a.notices, func(n *notice) bool { return n.newest }))]
}

// arrears, if live, includes the word that a push has arrived.
func (r Room) arrears(ctx context.Context, student string, live bool) (a arrears, err error) {
	home, err := r.home(ctx, student)
	if err != nil || home.id == 0 {
		return a, err
	}
	// The pushes are read first: whatever came of one that is taken is then in the ledger.
	h, err := r.history(ctx, home.id)
	if err != nil {
		return a, err
	}
	posted, err := r.posted(ctx, home.id)
	if err != nil {
		return a, err
	}
	if err := r.Book.View(ctx, func(l *gradebook.Ledger) error { a.term = r.termOf(l, student); return nil }); err != nil {
		return a, err
	}
	pushes := h.theirs()
	all := notices(&a.term)
	a.grading = len(all) > 0 && all[0].state == githubapi.Pending
	for i, n := range all {
		facts, marked := posted[n.commit]
		if n.newest {
			n.facts = append(n.facts, r.wholeFact(&a.term, n))
		}
		wanted := marked || n.newest || len(n.leads) > 0 || i == 0 && (live || len(n.misplaced) > 0) ||
			n.remark == "" && slices.ContainsFunc(pushes, func(p push) bool { return p.After == n.commit })
		if wanted && n.isNews(facts) {
			a.notices = append(a.notices, n)
		}
	}
	if last := len(pushes) - 1; live && last >= 0 && pushes[last].taken {
		if n := idle(&a.term, all, pushes[last].After); n != nil && n.isNews(posted[n.commit]) {
			a.notices = slices.Insert(a.notices, 0, n)
		}
	}
	return a, nil
}

func (r Room) wholeFact(term *scoring.Term, n *notice) string {
	var reports []int64
	for _, e := range n.shown(term) {
		reports = append(reports, e.Report.ID)
	}
	return fact(r.standing(term)+byHand(term), reports)
}

// idle gives the notice for a push that handed nothing in, or nil for one that did.
func idle(term *scoring.Term, all []*notice, commit string) *notice {
	if slices.ContainsFunc(all, func(n *notice) bool { return n.commit == commit }) {
		return nil
	}
	n := &notice{commit: commit}
	n.say(githubapi.Neutral, unchanged)
	for _, a := range term.Assignments {
		if a.Fetch != nil && a.Fetch.Problem != "" && !a.Fetch.Untimed {
			// The problem itself is the staff's to read: it may name their machines.
			n.say(githubapi.Errored, "Received, but it could not be read. If this stays, tell the staff.")
		}
	}
	return n
}

func (r Room) posted(ctx context.Context, repo int64) (map[string]string, error) {
	posted := map[string]string{}
	return posted, r.query(ctx, func(rows *sql.Rows) error {
		var commit, facts string
		err := rows.Scan(&commit, &facts)
		posted[commit] = facts
		return err
	}, `SELECT commit_id, facts FROM github_posts WHERE repo = $1`, repo)
}

// postNext posts the notice that a student is most owed, if there is one and allowed agrees.
func (r Room) postNext(ctx context.Context, student string, live bool, allowed func(*notice) bool) (sent *Post, err error) {
	err = r.Book.Alone(ctx, "post", func() error {
		a, err := r.arrears(ctx, student, live)
		n := a.next()
		if err != nil || n == nil || !allowed(n) {
			return err
		}
		p, err := r.word(ctx, &a.term, n)
		if err == nil {
			err = r.send(ctx, p, n.facts)
		}
		if err == nil {
			sent = &p
		}
		return err
	})
	return sent, err
}

// send forgets what a commit says before it writes, so that a crash leaves it in doubt and not
// wrong. The next run then sends again, and the client finds what is there already.
func (r Room) send(ctx context.Context, p Post, facts []string) error {
	repo, err := r.repo(ctx, p.Student)
	if err != nil {
		return err
	}
	if !repo.Private {
		return errPublic(repo)
	}
	record := func(facts ...string) error {
		return r.exec(ctx, `INSERT INTO github_posts VALUES ($1, $2, $3) ON CONFLICT (repo, commit_id) DO UPDATE SET facts = $3`,
			repo.ID, p.Commit, strings.Join(facts, " "))
	}
	if err := record(); err != nil {
		return err
	}
	if err = r.write(ctx, repo, p); err != nil && !errors.Is(err, githubapi.ErrNoCommit) {
		return err
	}
	return errors.Join(err, record(facts...)) // a commit that is gone is reported once
}

func (r Room) write(ctx context.Context, repo githubapi.Repo, p Post) (err error) {
	if r.Hub.IsApp() {
		return r.Hub.SetCheckRun(ctx, repo, p.Commit, p.CheckRun)
	}
	var link string
	if p.Newest {
		if link, err = r.Hub.SetComment(ctx, repo, p.Comment()); err != nil {
			return err
		}
	}
	return r.Hub.SetStatus(ctx, repo, p.Commit, p.State, p.Title, link)
}

// Owed gives all that is left to post for a student. It needs no client.
func (r Room) Owed(ctx context.Context, student string) (posts []Post, err error) {
	a, err := r.arrears(ctx, student, false)
	for _, n := range a.notices {
		p, err := r.word(ctx, &a.term, n)
		if err != nil {
			return nil, err
		}
		posts = append(posts, p)
	}
	return posts, err
}

// PostAll posts every student's newest result, and then older ones in turns while there are writes
// to spare. It tells of each post and of each failure, and counts the students who are left with
// older ones unposted.
func (r Room) PostAll(ctx context.Context, students []string, tell func(student string, sent *Post, err error)) (left int, err error) {
	for first := true; len(students) > 0; first = false {
		var again []string
		for _, student := range students {
			sent, err := r.postNext(ctx, student, false, func(n *notice) bool {
				allowed := n.newest || !first && r.Hub.SpareWrites() > 0
				if !allowed && !first {
					left++
				}
				return allowed
			})
			if Halts(ctx, err) {
				return left, err
			}
			if sent != nil || err != nil {
				tell(student, sent, err)
			}
			if err == nil && (first || sent != nil) {
				again = append(again, student)
			}
		}
		students = again
	}
	return left, nil
}
