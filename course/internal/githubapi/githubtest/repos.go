package githubtest

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"
)

// Repo is all that the server knows of a repository.
type Repo struct {
	ID       int64
	Name     string
	Private  bool
	Branch   string
	Lost     string // a commit that it no longer has
	Statuses []*Status
	Issues   []*Note
	Comments []*Note
	Runs     []*CheckRun

	formerNames   []string
	collaborators []*user
	invitations   []*invitation
	activity      []object // newest first
	pushedAt      time.Time
	unready       int
}

type invitation struct {
	id      int64
	invitee *user
	expired bool
}

func (r *Repo) ready() bool {
	r.unready--
	return r.unready < 0
}

// Access lists who may push, and who has an invitation that they could still accept.
func (r Repo) Access() (collaborators, invited []string) {
	for _, u := range r.collaborators {
		collaborators = append(collaborators, u.login)
	}
	for _, i := range r.invitations {
		if !i.expired {
			invited = append(invited, i.invitee.login)
		}
	}
	return collaborators, invited
}

// Rename leaves a redirect behind.
func (r *Repo) Rename(name string) { r.Name, r.formerNames = name, append(r.formerNames, r.Name) }

// Accept has every invitation accepted that has not expired.
func (r *Repo) Accept() {
	r.invitations = slices.DeleteFunc(r.invitations, func(i *invitation) bool {
		if !i.expired {
			r.collaborators = append(r.collaborators, i.invitee)
		}
		return !i.expired
	})
}

// Expire lets every invitation run out.
func (r *Repo) Expire() {
	for _, i := range r.invitations {
		i.expired = true
	}
}

// AddRepo makes an empty private repository.
func (s *Server) AddRepo(name string) (id int64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.addRepo(name, true).ID
}

// Repo gives a copy of a repository, which is zero if there is none.
func (s *Server) Repo(name string) (r Repo) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if found := s.repo(name); found != nil {
		r = *found
		r.Statuses, r.Issues, r.Comments, r.Runs = copies(r.Statuses), copies(r.Issues), copies(r.Comments), copies(r.Runs)
	}
	return r
}

func copies[T any](items []*T) (copied []*T) {
	for _, item := range items {
		copied = append(copied, new(*item))
	}
	return copied
}

// Change alters a repository, as its people might.
func (s *Server) Change(name string, change func(*Repo)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change(s.repo(name))
}

// DeleteRepo removes a repository, and frees its name.
func (s *Server) DeleteRepo(name string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.repos = slices.DeleteFunc(s.repos, func(r *Repo) bool { return r.Name == name })
}

func (s *Server) addRepo(name string, private bool) *Repo {
	r := &Repo{ID: s.nextID(), Name: name, Private: private, Branch: s.DefaultBranch, pushedAt: s.Clock.Now()}
	s.repos = append(s.repos, r)
	return r
}

func (s *Server) repo(name string) *Repo {
	if r := find(s.repos, func(r *Repo) bool { return strings.EqualFold(r.Name, name) }); r != nil {
		return r
	}
	return find(s.repos, func(r *Repo) bool { return slices.Contains(r.formerNames, name) })
}

func each[T any](items []*T, describe func(*T) object) (described []object) {
	for _, item := range items {
		described = append(described, describe(item))
	}
	return described
}

const inRepo = " /repos/{org}/{repo}"

func (s *Server) routes() {
	s.userRoutes()
	s.accessRoutes()
	s.statusRoutes()
	s.issueRoutes()
	s.checkRoutes()
	s.handle("GET"+inRepo, func(c call) (int, any) { return http.StatusOK, s.repoJSON(c.repo) })
	s.handle("GET /repositories/{id}", func(c call) (int, any) {
		if r := find(s.repos, func(r *Repo) bool { return fmt.Sprint(r.ID) == c.PathValue("id") }); r != nil && r.ready() {
			return http.StatusOK, s.repoJSON(r)
		}
		return notFound()
	})
	s.handle("GET /orgs/{org}/repos", func(c call) (int, any) {
		repos := slices.Clone(s.repos)
		if c.URL.Query().Get("sort") == "pushed" {
			slices.SortStableFunc(repos, func(a, b *Repo) int { return b.pushedAt.Compare(a.pushedAt) })
		}
		return http.StatusOK, s.page(c, "page", each(repos, s.repoJSON))
	})
	s.handle("POST /orgs/{org}/repos", func(c call) (int, any) {
		var want struct {
			Name    string
			Private bool
		}
		c.decode(&want)
		if r := s.repo(want.Name); r != nil && strings.EqualFold(r.Name, want.Name) {
			return problem(http.StatusUnprocessableEntity, "name already exists on this account")
		}
		r := s.addRepo(want.Name, want.Private)
		r.unready = s.NotReady
		return http.StatusCreated, s.repoJSON(r)
	})
	s.handle("GET"+inRepo+"/activity", func(c call) (int, any) {
		if s.NoActivity {
			return notFound()
		}
		query := c.URL.Query()
		return http.StatusOK, s.page(c, "after", slices.DeleteFunc(slices.Clone(c.repo.activity), func(a object) bool {
			return query.Has("ref") && a["ref"] != query.Get("ref") || query.Has("activity_type") && a["activity_type"] != query.Get("activity_type")
		}))
	})
}

func (s *Server) accessRoutes() {
	const collaborator = inRepo + "/collaborators/{login}"
	s.handle("GET"+collaborator, func(c call) (int, any) {
		if u := s.user(c.PathValue("login")); u != nil && !s.HideAccess && (s.mayPush(u, c.repo) || s.BasePermission != "none") {
			return http.StatusNoContent, nil
		}
		return http.StatusNotFound, nil
	})
	s.handle("PUT"+collaborator, func(c call) (int, any) {
		u := s.user(c.PathValue("login"))
		switch {
		case u == nil:
			return notFound()
		case s.mayPush(u, c.repo):
			return http.StatusNoContent, nil
		}
		i := find(c.repo.invitations, func(i *invitation) bool { return i.invitee == u })
		if i == nil {
			i = &invitation{id: s.nextID(), invitee: u}
			c.repo.invitations = append(c.repo.invitations, i)
		}
		return http.StatusCreated, s.invitationJSON(c.repo, i)
	})
	s.handle("DELETE"+collaborator, func(c call) (int, any) {
		c.repo.collaborators = slices.DeleteFunc(c.repo.collaborators, func(u *user) bool { return u == s.user(c.PathValue("login")) })
		return http.StatusNoContent, nil
	})
	s.handle("GET"+inRepo+"/invitations", func(c call) (int, any) {
		return http.StatusOK, s.page(c, "page", each(c.repo.invitations, func(i *invitation) object { return s.invitationJSON(c.repo, i) }))
	})
	s.handle("DELETE"+inRepo+"/invitations/{id}", func(c call) (int, any) {
		c.repo.invitations = slices.DeleteFunc(c.repo.invitations, func(i *invitation) bool { return fmt.Sprint(i.id) == c.PathValue("id") })
		return http.StatusNoContent, nil
	})
}

func (s *Server) mayPush(u *user, r *Repo) bool {
	return u == bot || u.login == Instructor || slices.Contains(r.collaborators, u)
}
