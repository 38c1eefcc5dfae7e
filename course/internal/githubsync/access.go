package githubsync

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"

	"lockstep/course/internal/githubapi"
	"lockstep/course/internal/roster"
)

// lookup is whose a listed name is, or why that is not known.
type lookup struct {
	githubapi.Account
	problem string
}

// grant is access that publish has given, or was about to give.
type grant struct {
	githubapi.Account
	confirmed bool
}

// pinned gives the account that a listed name stood for when it was first looked up, if it has been.
func (r Room) pinned(ctx context.Context, listed string) (a githubapi.Account, err error) {
	err = r.Book.DB.QueryRowContext(ctx, `SELECT account, login FROM github_users WHERE listed = $1`, strings.ToLower(listed)).Scan(&a.ID, &a.Login)
	return a, unlessAbsent(err)
}

// account keeps a name with its first owner, so that whoever takes it after a rename gets nothing.
func (p *Publisher) account(ctx context.Context, listed string) (lookup, error) {
	if found, ok := p.accounts[listed]; ok {
		return found, nil
	}
	known, err := p.pinned(ctx, listed)
	if err != nil {
		return lookup{}, err
	}
	var found lookup
	if known.ID != 0 {
		found.Account, err = p.Hub.Current(ctx, known)
		found.problem = fmt.Sprintf("the account that was called %q is gone; if a new one has that name, take it with --adopt", listed)
	}
	if known.ID == 0 || p.Adopt && errors.Is(err, githubapi.ErrNotFound) {
		found.Account, err = p.Hub.UserNamed(ctx, listed)
		found.problem = fmt.Sprintf("GitHub has no user %q; correct the name", listed)
	}
	if err == nil {
		if found.problem = ""; found.Account != known && !p.DryRun {
			err = p.exec(ctx, `INSERT INTO github_users VALUES ($1, $2, $3) ON CONFLICT (listed) DO UPDATE SET account = $2, login = $3`,
				strings.ToLower(listed), found.ID, found.Login)
		}
	}
	if err != nil && !errors.Is(err, githubapi.ErrNotFound) {
		return lookup{}, err
	}
	if p.accounts == nil {
		p.accounts = map[string]lookup{}
	}
	p.accounts[listed] = found
	return found, nil
}

// entitled lists who should have access, less the token's owner, who has it anyway.
func (p *Publisher) entitled(ctx context.Context, members []roster.Student, o *Outcome) (accounts []githubapi.Account, err error) {
	var self githubapi.Account
	if !p.Hub.IsApp() {
		if self, err = p.Hub.Self(ctx); err != nil {
			return nil, err
		}
	}
	var names []string
	for _, s := range members {
		switch {
		case s.GitHub != "":
			names = append(names, s.GitHub)
		case len(members) > 1:
			o.Problems = append(o.Problems, "the roster has no GitHub name for "+s.ID+"; add it")
		default:
			o.Problems = append(o.Problems, "the roster has no GitHub name; add it")
		}
	}
	for _, listed := range append(names, p.Course.GitHub.Staff...) {
		switch found, err := p.account(ctx, listed); {
		case err != nil:
			return nil, err
		case found.problem != "":
			o.Problems = append(o.Problems, found.problem)
		case found.ID != self.ID && !slices.Contains(accounts, found.Account):
			accounts = append(accounts, found.Account)
		}
	}
	return accounts, nil
}

func (r Room) grants(ctx context.Context, repo int64) (grants []grant, err error) {
	err = r.query(ctx, func(rows *sql.Rows) error {
		var g grant
		err := rows.Scan(&g.ID, &g.Login, &g.confirmed)
		grants = append(grants, g)
		return err
	}, `SELECT account, login, confirmed FROM github_grants WHERE repo = $1 ORDER BY account`, repo)
	return grants, err
}

// setAccess lets the members and the staff in, and puts out whomever it let in before and should
// not have. Access that somebody gave by hand is left alone.
func (p *Publisher) setAccess(ctx context.Context, members []roster.Student, repo githubapi.Repo, o *Outcome) error {
	entitled, err := p.entitled(ctx, members, o)
	if err != nil {
		return err
	}
	grants, err := p.grants(ctx, repo.ID)
	if err != nil {
		return err
	}
	invitations := map[int64]githubapi.Invitation{}
	if len(grants) > 0 {
		list, err := p.Hub.Invitations(ctx, repo)
		if err != nil {
			return err
		}
		for _, i := range list {
			invitations[i.Invitee.ID] = i
		}
	}
	named := slices.ContainsFunc(members, func(s roster.Student) bool { return s.GitHub != "" })
	confirmed := map[int64]bool{}
	for _, g := range grants {
		confirmed[g.ID] = g.confirmed
		// A name that is missing is no correction: a roster without its column must not lock the class out.
		if named && !slices.ContainsFunc(entitled, func(a githubapi.Account) bool { return a.ID == g.ID }) {
			if err := p.expel(ctx, repo, g.Account, invitations[g.ID]); err != nil {
				return err
			}
			o.did("remove %s", g.Login)
		}
	}
	for _, account := range entitled {
		if err := p.admit(ctx, repo, grant{account, confirmed[account.ID]}, invitations[account.ID], o); err != nil {
			return err
		}
	}
	return nil
}

func (p *Publisher) expel(ctx context.Context, repo githubapi.Repo, account githubapi.Account, invitation githubapi.Invitation) error {
	if p.DryRun {
		return nil
	}
	if invitation.ID != 0 {
		if err := p.Hub.Withdraw(ctx, repo, invitation); err != nil {
			return err
		}
	}
	current, err := p.Hub.Current(ctx, account)
	if err == nil {
		err = p.Hub.Expel(ctx, repo, current)
	} else if errors.Is(err, githubapi.ErrNotFound) { // a deleted account has no access
		err = nil
	}
	if err != nil {
		return err
	}
	return p.exec(ctx, `DELETE FROM github_grants WHERE repo = $1 AND account = $2`, repo.ID, account.ID)
}

func (p *Publisher) admit(ctx context.Context, repo githubapi.Repo, g grant, invitation githubapi.Invitation, o *Outcome) error {
	action := "add"
	switch {
	case invitation.Expired:
		action = "renew the invitation of"
	case invitation.ID != 0:
		o.Notes = append(o.Notes, g.Login+" has not accepted the invitation")
		return nil
	case g.confirmed:
		if in, err := p.Hub.CanRead(ctx, repo, g.Account); in || err != nil {
			return err
		}
	}
	if !p.DryRun {
		invited, err := p.invite(ctx, repo, g.Account, invitation)
		if err != nil {
			return err
		}
		if invited && !invitation.Expired {
			action = "invite"
		}
	}
	o.did("%s %s", action, g.Login)
	return nil
}

// invite notes the grant first, so that none is ever made and forgotten.
func (p *Publisher) invite(ctx context.Context, repo githubapi.Repo, account githubapi.Account, expired githubapi.Invitation) (invited bool, err error) {
	note := func(confirmed bool) error {
		return p.exec(ctx, `INSERT INTO github_grants VALUES ($1, $2, $3, $4) ON CONFLICT (repo, account) DO UPDATE SET login = $3, confirmed = $4`,
			repo.ID, account.ID, account.Login, confirmed)
	}
	if err = note(false); err == nil && expired.ID != 0 {
		err = p.Hub.Withdraw(ctx, repo, expired)
	}
	if err == nil {
		invited, err = p.Hub.Admit(ctx, repo, account)
	}
	if err != nil {
		return false, err
	}
	return invited, note(true)
}
