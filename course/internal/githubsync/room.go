// Package githubsync runs a course on GitHub: it publishes the students' repositories, takes their
// pushes as submissions, and posts the results. Each job works out what is left to do from the
// gradebook and from GitHub, so any of them can be stopped and run again.
package githubsync

import (
	"context"
	"database/sql"
	"errors"
	"slices"
	"strings"

	"lockstep/course/internal/config"
	"lockstep/course/internal/git"
	"lockstep/course/internal/githubapi"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/roster"
)

// Room is a course with its place on GitHub. It is safe for concurrent use.
type Room struct {
	Course   *config.Course
	Students []roster.Student
	Book     *gradebook.Book
	Hub      *githubapi.Client
}

var errUnpublished = errors.New("there is no repository for this student yet; run 'lockstep publish'")

// Halts reports whether an error would strike every other student too.
func Halts(ctx context.Context, err error) bool {
	return err != nil && (ctx.Err() != nil || errors.Is(err, githubapi.ErrCredentials) || errors.Is(err, githubapi.ErrUnavailable))
}

// home is a student's or a team's repository, as the gradebook knows it.
type home struct {
	id   int64  // 0 until it has been made
	name string // empty until publish sets out to make it
}

func (r Room) home(ctx context.Context, student string) (h home, err error) {
	if team, assignment, isTeam := splitKey(student); isTeam {
		row := r.Book.DB.QueryRowContext(ctx, `SELECT coalesce(repo, 0), name FROM github_team_repos WHERE team = $1 AND assignment = $2`, team, assignment)
		err = row.Scan(&h.id, &h.name)
		return h, unlessAbsent(err)
	}
	err = r.Book.DB.QueryRowContext(ctx, `SELECT coalesce(repo, 0), name FROM github_repos WHERE student = $1`, student).Scan(&h.id, &h.name)
	return h, unlessAbsent(err)
}

func unlessAbsent(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return nil
	}
	return err
}

func (r Room) setHome(ctx context.Context, student string, h home) error {
	if team, assignment, isTeam := splitKey(student); isTeam {
		return r.exec(ctx, `INSERT INTO github_team_repos VALUES ($1, $2, $3, $4) ON CONFLICT (assignment, team) DO UPDATE SET repo = $3, name = $4`,
			assignment, team, sql.NullInt64{Int64: h.id, Valid: h.id != 0}, h.name)
	}
	return r.exec(ctx, `INSERT INTO github_repos VALUES ($1, $2, $3) ON CONFLICT (student) DO UPDATE SET repo = $2, name = $3`,
		student, sql.NullInt64{Int64: h.id, Valid: h.id != 0}, h.name)
}

// repo looks a student's repository up, under whatever name it has now.
func (r Room) repo(ctx context.Context, student string) (githubapi.Repo, error) {
	h, err := r.home(ctx, student)
	switch {
	case err != nil:
		return githubapi.Repo{}, err
	case h.id == 0:
		return githubapi.Repo{}, errUnpublished
	}
	return r.Hub.Repo(ctx, h.id, h.name)
}

// Remote gives git's way to a student's repository.
func (r Room) Remote(ctx context.Context, student string) (git.Remote, error) {
	repo, err := r.repo(ctx, student)
	if err != nil {
		return git.Remote{}, err
	}
	return r.remote(ctx, repo)
}

func (r Room) remote(ctx context.Context, repo githubapi.Repo) (git.Remote, error) {
	if !strings.HasPrefix(strings.ToLower(repo.CloneURL), r.Hub.GitOrigin()) {
		return git.Remote{URL: repo.CloneURL}, nil // not the host that the token is for
	}
	token, err := r.Hub.GitToken(ctx)
	return git.Remote{URL: repo.CloneURL, User: "x-access-token", Password: token}, err
}

func (r Room) exec(ctx context.Context, statement string, args ...any) error {
	_, err := r.Book.DB.ExecContext(ctx, statement, args...)
	return err
}

// query calls scan on each row.
func (r Room) query(ctx context.Context, scan func(*sql.Rows) error, statement string, args ...any) error {
	rows, err := r.Book.DB.QueryContext(ctx, statement, args...)
	if err != nil {
		return err
	}
	return gradebook.Each(rows, func() error { return scan(rows) })
}

// homes gives the repositories of the students on the roster, and of their teams.
func (r Room) homes(ctx context.Context) (map[string]home, error) {
	enrolled := map[string]bool{}
	for _, s := range r.Students {
		enrolled[s.ID] = true
	}
	homes, err := r.teamHomes(ctx, r.ids())
	if err != nil {
		return nil, err
	}
	return homes, r.query(ctx, func(rows *sql.Rows) error {
		var h home
		var student string
		err := rows.Scan(&student, &h.id, &h.name)
		if enrolled[student] {
			homes[student] = h
		}
		return err
	}, `SELECT student, repo, name FROM github_repos WHERE repo IS NOT NULL`)
}

// enrols reports whether a repository is still in use.
func (r Room) enrols(ctx context.Context, student string) (inUse bool) {
	if _, assignment, isTeam := splitKey(student); isTeam {
		a, _ := r.Course.Assignment(assignment)
		err := r.Book.View(ctx, func(l *gradebook.Ledger) error { inUse = anyMember(l, student) != student; return nil })
		return a.Teams && (inUse || err != nil)
	}
	return slices.ContainsFunc(r.Students, func(s roster.Student) bool { return s.ID == student })
}

// Published reports whether a student has been given a repository.
func (r Room) Published(ctx context.Context, student string) (bool, error) {
	h, err := r.home(ctx, student)
	return h.id != 0, err
}
