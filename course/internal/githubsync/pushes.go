package githubsync

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"time"

	"lockstep/course/internal/githubapi"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/intake"
)

// push is a push in the gradebook, which keeps it for longer than GitHub may.
type push struct {
	githubapi.Push
	row   int64
	taken bool // its work has been looked for
}

// history is what is known of a repository's default branch.
type history struct {
	pushes []push            // oldest first, publish's among them
	ours   map[string]string // the parent of each commit that publish made
}

func (r Room) history(ctx context.Context, repo int64) (h history, err error) {
	err = r.query(ctx, func(rows *sql.Rows) error {
		var p push
		err := rows.Scan(&p.row, &p.Before, &p.After, gradebook.Time(&p.At), &p.ID, &p.taken)
		h.pushes = append(h.pushes, p)
		return err
	}, `SELECT id, previous, commit_id, at, activity, taken FROM github_pushes WHERE repo = $1 ORDER BY at, id`, repo)
	if err != nil {
		return h, err
	}
	h.ours = map[string]string{}
	return h, r.query(ctx, func(rows *sql.Rows) error {
		var commit, parent string
		err := rows.Scan(&commit, &parent)
		h.ours[commit] = parent
		return err
	}, `SELECT commit_id, parent FROM github_commits WHERE repo = $1`, repo)
}

// theirs lists the pushes that are submissions.
func (h history) theirs() []push {
	return slices.DeleteFunc(slices.Clone(h.pushes), func(p push) bool { _, ours := h.ours[p.After]; return ours })
}

// beneathOurs gives the student's newest commit at or below one, or "" if there is none.
func (h history) beneathOurs(commit string) string {
	for {
		parent, ours := h.ours[commit]
		if !ours {
			return commit
		}
		commit = parent
	}
}

// hear keeps a push that a webhook tells of, unless it is known. Should a student make the very
// same move twice, the feed or the branch's head will show it.
func (r Room) hear(ctx context.Context, repo int64, p githubapi.Push) (news bool, err error) {
	err = r.Book.Write(ctx, func(tx *gradebook.Tx) error {
		err := tx.QueryRowContext(ctx, `SELECT count(*) = 0 FROM github_pushes WHERE repo = $1 AND previous = $2 AND commit_id = $3`,
			repo, p.Before, p.After).Scan(&news)
		if err != nil || !news {
			return err
		}
		return insertPush(ctx, tx, repo, p)
	})
	return news, err
}

func insertPush(ctx context.Context, tx *gradebook.Tx, repo int64, p githubapi.Push) error {
	_, err := tx.ExecContext(ctx, `INSERT INTO github_pushes VALUES ($1, $2, $3, $4, $5, $6, FALSE)`,
		tx.NextID(), repo, p.Before, p.After, gradebook.Seconds(p.At), p.ID)
	return err
}

// readFeed keeps the pushes that the activity feed has. Its time is the push's own, and a
// webhook's is only the repository's, so an entry replaces what a webhook said of the same push.
func (r Room) readFeed(ctx context.Context, repo githubapi.Repo) error {
	h, err := r.history(ctx, repo.ID)
	if err != nil {
		return err
	}
	var since time.Time
	known := map[int64]bool{}
	for _, p := range h.pushes {
		if p.ID != 0 {
			known[p.ID], since = true, p.At.Add(-time.Hour) // in case entries appear out of order
		}
	}
	feed, err := r.Hub.Pushes(ctx, repo, since)
	if feed = slices.DeleteFunc(feed, func(p githubapi.Push) bool { return known[p.ID] }); len(feed) == 0 {
		return err
	}
	return r.Book.Write(ctx, func(tx *gradebook.Tx) error {
		for _, p := range slices.Backward(feed) {
			_, err := tx.ExecContext(ctx, `DELETE FROM github_pushes WHERE repo = $1 AND (activity = $2 OR activity = 0 AND previous = $3 AND commit_id = $4)`,
				repo.ID, p.ID, p.Before, p.After)
			if err == nil {
				err = insertPush(ctx, tx, repo.ID, p)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// Collect takes each push to a student's default branch as a submission. What goes wrong is
// recorded as the student's problem, and returned only if it [Halts] or is the gradebook's.
func (r Room) Collect(ctx context.Context, c *intake.Collector, student string) error {
	return r.collect(ctx, c, student, true)
}

// collect, if thorough, also looks for a head that no known push accounts for. Gitea keeps no
// record of a push whose webhook was missed, and GitHub does not say how long it keeps its own.
func (r Room) collect(ctx context.Context, c *intake.Collector, key string, thorough bool) error {
	student, assignment, isTeam := splitKey(key)
	if isTeam {
		c = c.ForTeam(assignment)
	}
	fail := func(problem error) error {
		if err := c.Failed(ctx, student, problem); err != nil || !Halts(ctx, problem) {
			return err
		}
		return problem
	}
	asOf := r.Hub.Clock.Now()
	repo, err := r.repo(ctx, key)
	if err != nil {
		return fail(err)
	}
	remote, err := r.remote(ctx, repo)
	if err != nil {
		return fail(err)
	}
	var head string // read first, so that its push is in the feed
	if thorough {
		if head, err = remote.Tip(ctx, repo.Ref()); err != nil {
			return fail(fmt.Errorf("cannot reach %s: %w", remote, err))
		}
	}
	err = r.readFeed(ctx, repo)
	hasFeed := !errors.Is(err, githubapi.ErrNotFound)
	if err != nil && hasFeed {
		return fail(err)
	}
	h, err := r.history(ctx, repo.ID)
	if err != nil {
		return err
	}
	var pushes []intake.Push
	for _, p := range h.theirs() {
		pushes = append(pushes, intake.Push{Commit: p.After, At: p.At})
	}
	head = h.unexplained(head, hasFeed)
	complete := asOf
	if head != "" || !thorough && !hasFeed {
		complete = time.Time{}
	}
	if err = c.FromPushes(ctx, student, remote, pushes, complete); err == nil && head != "" {
		err = c.FromHead(ctx, student, remote, head, asOf)
	}
	if err != nil || len(c.Assignments) < len(r.Course.Assignments) || !slices.ContainsFunc(h.pushes, func(p push) bool { return !p.taken }) {
		return err
	}
	last := slices.MaxFunc(h.pushes, func(a, b push) int { return int(a.row - b.row) })
	return r.exec(ctx, `UPDATE github_pushes SET taken = TRUE WHERE repo = $1 AND id <= $2 AND NOT taken`, repo.ID, last.row)
}

// unexplained gives the student's commit at the head, unless a push accounts for it. Without a
// feed only the newest can, since the branch may have been moved back unseen.
func (h history) unexplained(head string, hasFeed bool) string {
	head = h.beneathOurs(head)
	for _, p := range slices.Backward(h.theirs()) {
		if p.After == head {
			return ""
		} else if !hasFeed {
			break
		}
	}
	return head
}
