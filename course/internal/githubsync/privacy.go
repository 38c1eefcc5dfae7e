package githubsync

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"lockstep/course/internal/githubapi"
	"lockstep/grader"
)

// privacy never takes a 404 for a no, unless it has seen that GitHub would say yes: that is also
// the answer to credentials that may not ask.
func (r Room) privacy(ctx context.Context, powers githubapi.Powers) grader.Diagnosis {
	const subject = "privacy"
	holdings, leaks, err := r.holdings(ctx)
	shown := false
	if err == nil {
		var more []string
		more, err = r.leaks(ctx, holdings)
		leaks = append(leaks, more...)
	}
	if err == nil {
		shown, err = r.showsAccess(ctx, holdings)
	}
	switch {
	case err != nil:
		return diagnosis(subject, grader.Broken, "it could not be checked: %v", err)
	case len(leaks) > 5:
		leaks = append(leaks[:5], fmt.Sprintf("and %d more", len(leaks)-5))
		fallthrough
	case len(leaks) > 0:
		return diagnosis(subject, grader.Broken, "%s", strings.Join(leaks, "\n"))
	case powers.Blind:
		return diagnosis(subject, grader.Broken, "it could not be checked: GitHub says who can read a repository only to a token with the scope read:org")
	case len(holdings) == 0:
		return diagnosis(subject, grader.Sound, "there are no repositories yet; run doctor again after publish")
	case !shown:
		return diagnosis(subject, grader.Limited, "every repository is private (%d), but who can read them could not be checked, since\n"+
			"nobody is shown to have access at all. Run doctor again once a student has accepted;\nif this stays, the credentials may not see collaborators", len(holdings))
	}
	return diagnosis(subject, grader.Sound, "every repository is private (%d), and no student can read the next one's", len(holdings))
}

// holding is a student's repository.
type holding struct {
	githubapi.Repo
	student githubapi.Account // zero if they have none
	isStaff bool
}

// holdings looks up the class's repositories and accounts under their present names, and says which
// repositories are not known to be private.
func (r Room) holdings(ctx context.Context) (holdings []holding, problems []string, err error) {
	for _, s := range r.Students {
		var h holding
		switch h.Repo, err = r.repo(ctx, s.ID); {
		case errors.Is(err, errUnpublished):
			continue
		case errors.Is(err, githubapi.ErrNotFound):
			problems = append(problems, err.Error())
			continue
		case err != nil:
			return nil, nil, err
		case !h.Private:
			problems = append(problems, h.Name+" is public; make it private")
		}
		if h.student, err = r.pinned(ctx, s.GitHub); h.student.ID != 0 {
			h.student, err = r.Hub.Current(ctx, h.student)
		}
		if err != nil && !errors.Is(err, githubapi.ErrNotFound) { // a deleted account reads nothing
			return nil, nil, err
		}
		h.isStaff = slices.ContainsFunc(r.Course.GitHub.Staff, func(login string) bool { return strings.EqualFold(login, s.GitHub) })
		holdings = append(holdings, h)
	}
	public, err := r.publicTeamRepos(ctx)
	return holdings, append(problems, public...), err
}

func (r Room) publicTeamRepos(ctx context.Context) (problems []string, _ error) {
	homes, err := r.teamHomes(ctx, r.ids())
	for _, key := range slices.Sorted(maps.Keys(homes)) {
		switch repo, err := r.repo(ctx, key); {
		case errors.Is(err, githubapi.ErrNotFound):
			problems = append(problems, err.Error())
		case err != nil:
			return nil, err
		case !repo.Private:
			problems = append(problems, repo.Name+" is public; make it private")
		}
	}
	return problems, err
}

// leaks asks whether each student can read the next one's repository. That finds any access to
// all repositories, as an owner or through a team, without trying every pair.
func (r Room) leaks(ctx context.Context, holdings []holding) (leaks []string, err error) {
	for i, h := range holdings {
		next := holdings[(i+1)%len(holdings)]
		if h.student.ID == 0 || h.isStaff || next.ID == h.ID {
			continue
		}
		if reads, err := r.Hub.CanRead(ctx, next.Repo, h.student); err != nil {
			return nil, err
		} else if reads {
			leaks = append(leaks, fmt.Sprintf("%s can read %s; see whether they are an owner, in a team or a collaborator", h.student.Login, next.Name))
		}
	}
	return leaks, nil
}

// showsAccess reports whether GitHub owns to any access that there should be: that of the token's
// owner, or of a student to their own repository.
func (r Room) showsAccess(ctx context.Context, holdings []holding) (bool, error) {
	if len(holdings) > 0 && !r.Hub.IsApp() {
		self, err := r.Hub.Self(ctx)
		if err != nil {
			return false, err
		}
		holdings = slices.Concat([]holding{{Repo: holdings[0].Repo, student: self}}, holdings)
	}
	for _, h := range holdings {
		if h.student.ID == 0 {
			continue
		}
		if reads, err := r.Hub.CanRead(ctx, h.Repo, h.student); reads || err != nil {
			return reads, err
		}
	}
	return false, nil
}
