package githubsync

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"lockstep/course/internal/githubapi"
	"lockstep/course/internal/handout"
	"lockstep/course/internal/roster"
)

// Publisher brings students' repositories up to date. It serves for one run.
type Publisher struct {
	Room
	Files  handout.Files // nil while nothing is released
	DryRun bool
	// Adopt lets a name stand for whatever has it now, where the gradebook knows nothing or what
	// it knew has been deleted.
	Adopt bool
	// Confirm is asked before the first commit that would make a student pull close to a due date.
	Confirm func(assignment string) bool

	accounts  map[string]lookup // by listed name
	confirmed *bool
}

// Outcome is what publishing did for one student, or would do.
type Outcome struct {
	Repo     string
	Done     []string
	Notes    []string // what needs no action of the staff's
	Problems []string
}

func (o *Outcome) did(format string, args ...any) {
	o.Done = append(o.Done, fmt.Sprintf(format, args...))
}

// Publish does all that one student needs. Its error is one that [Halts].
func (p *Publisher) Publish(ctx context.Context, s roster.Student) (Outcome, error) {
	return p.publish(ctx, s.ID, []roster.Student{s}, p.Files)
}

func (p *Publisher) publish(ctx context.Context, key string, members []roster.Student, files handout.Files) (o Outcome, err error) {
	attempt := func(err error) error {
		if err != nil && !Halts(ctx, err) {
			o.Problems = append(o.Problems, err.Error())
			return nil
		}
		return err
	}
	err = p.Book.Alone(ctx, "publish", func() error {
		repo, err := p.ensureRepo(ctx, key, &o)
		if err != nil {
			return attempt(err)
		}
		// Files come first, so that nobody finds the repository empty.
		if err := attempt(p.ship(ctx, key, files, repo, &o)); err != nil {
			return err
		}
		return attempt(p.setAccess(ctx, members, repo, &o))
	})
	return o, err
}

// ensureRepo finds or makes the repository. In a dry run, one that is yet to be made has no ID.
func (p *Publisher) ensureRepo(ctx context.Context, key string, o *Outcome) (repo githubapi.Repo, err error) {
	known, err := p.home(ctx, key)
	if err != nil {
		return repo, err
	}
	if known.id != 0 {
		repo, err = p.Hub.Repo(ctx, known.id, known.name)
	}
	gone := errors.Is(err, githubapi.ErrNotFound)
	if known.id == 0 || gone && p.Adopt {
		repo, err = p.found(ctx, key, known, o)
	} else if gone {
		err = fmt.Errorf("%w; restore it, or start afresh with --adopt", err)
	}
	if o.Repo = repo.Name; err != nil {
		return repo, err
	}
	if !repo.Private {
		return repo, errPublic(repo)
	}
	if now := (home{repo.ID, repo.Name}); now != known && !p.DryRun {
		err = p.setHome(ctx, key, now)
	}
	return repo, err
}

func errPublic(repo githubapi.Repo) error {
	return fmt.Errorf("%s/%s is public, so nothing is put there; make it private", repo.Owner, repo.Name)
}

// found makes a repository. One that has the name already may be a stranger's, unless an earlier
// run noted that it was about to make it.
func (p *Publisher) found(ctx context.Context, key string, known home, o *Outcome) (githubapi.Repo, error) {
	name := p.repoName(key)
	repo, err := p.Hub.RepoNamed(ctx, name)
	switch exists := err == nil && strings.EqualFold(repo.Name, name); { // or else it only redirects
	case exists && (p.Adopt || known == home{name: name}):
		o.did("adopt the repository")
		return repo, nil
	case exists:
		return repo, fmt.Errorf("%s/%s exists, and this gradebook did not make it; set another github.prefix, or use --adopt if it is this student's",
			repo.Owner, name)
	case err != nil && !errors.Is(err, githubapi.ErrNotFound):
		return repo, err
	}
	repo = githubapi.Repo{Name: name, Private: true}
	if !p.DryRun {
		if err := p.setHome(ctx, key, home{name: name}); err != nil {
			return repo, err
		}
		if repo, err = p.Hub.CreateRepo(ctx, name, "Coursework, handed out by Lockstep"); err != nil {
			return repo, err
		}
	}
	o.did("create the repository")
	return repo, nil
}

var unfitForAName = regexp.MustCompile(`[^A-Za-z0-9_-]+`)

// repoName goes by the roster id, which unlike a GitHub name is never missing or corrected.
func (r Room) repoName(id string) string {
	if team, assignment, isTeam := splitKey(id); isTeam { // the digest tells "a b" from "a-b", and from a student's id
		plain := unfitForAName.ReplaceAllString(assignment+"-"+team, "-")
		return fmt.Sprintf("%s%.40s-%.2x", r.Course.GitHub.Prefix, plain, sha256.Sum256([]byte(id)))
	}
	name := fmt.Sprintf("%.40s", unfitForAName.ReplaceAllString(id, "-"))
	// GitHub ignores case.
	if name != id || slices.ContainsFunc(r.Students, func(s roster.Student) bool { return s.ID != id && strings.EqualFold(s.ID, id) }) {
		name += fmt.Sprintf("-%.3x", sha256.Sum256([]byte(id)))
	}
	return r.Course.GitHub.Prefix + name
}
