package githubapi

import (
	"context"
	"net/http"
	"slices"
	"strings"

	"github.com/google/go-github/v60/github"
)

// Powers is what GitHub will say about our credentials.
type Powers struct {
	Who     string
	Listed  bool     // false for a fine-grained token and on Gitea, where there is no way to ask
	Lacking []string // scopes or permissions, as GitHub's pages call them
	// Blind is set if GitHub would hide who has access through the organisation.
	Blind bool
}

// Powers compares the credentials with what publishing, posting and checking privacy need.
func (c *Client) Powers(ctx context.Context) (p Powers, err error) {
	if c.IsApp() {
		return c.appPowers(ctx)
	}
	err = c.retry(ctx, func() error {
		user, response, err := c.api().Users.Get(ctx, "")
		if err != nil {
			return err
		}
		header := response.Header.Values("X-OAuth-Scopes")
		p = Powers{Who: "the token of " + user.GetLogin(), Listed: len(header) > 0 && !strings.HasPrefix(c.Token, "github_pat_")}
		scopes := strings.Fields(strings.ReplaceAll(strings.Join(header, " "), ",", " "))
		for _, scope := range []string{"repo", "workflow"} {
			if p.Listed && !slices.Contains(scopes, scope) {
				p.Lacking = append(p.Lacking, "the scope "+scope)
			}
		}
		// Each of these includes those before it.
		if p.Listed && !slices.ContainsFunc(scopes, func(s string) bool { return s == "read:org" || s == "write:org" || s == "admin:org" }) {
			p.Blind, p.Lacking = true, append(p.Lacking, "the scope read:org")
		}
		return nil
	})
	return p, err
}

func (c *Client) appPowers(ctx context.Context) (Powers, error) {
	found, err := get(ctx, c, func() (*github.Installation, *github.Response, error) {
		found, err := c.findInstallation(ctx)
		return found, nil, err
	})
	if err != nil {
		return Powers{}, err
	}
	p, has := Powers{Who: "the App " + found.GetAppSlug(), Listed: true}, found.GetPermissions()
	for name, level := range map[string]string{
		"Administration": has.GetAdministration(), "Checks": has.GetChecks(), "Contents": has.GetContents(), "Workflows": has.GetWorkflows(),
	} {
		if level != "write" {
			p.Lacking = append(p.Lacking, "write access to "+name)
		}
	}
	slices.Sort(p.Lacking)
	_, err = c.GitToken(ctx)
	return p, err
}

// Organisation is the settings that matter to a course.
type Organisation struct {
	BasePermission string // what every member may do in every repository; empty if we may not know
	Role           string // of the token's owner: "admin", "member", or empty if we may not know
	MembersCreate  bool   // whether a member may make private repositories
}

// Organisation reads the settings of ours.
func (c *Client) Organisation(ctx context.Context) (Organisation, error) {
	org, err := get(ctx, c, func() (*github.Organization, *github.Response, error) { return c.api().Organizations.Get(ctx, c.Org) })
	o := Organisation{BasePermission: org.GetDefaultRepoPermission(), MembersCreate: org.GetMembersCanCreatePrivateRepos()}
	if err != nil || c.IsApp() {
		return o, err
	}
	membership, err := get(ctx, c, func() (*github.Membership, *github.Response, error) {
		return c.api().Organizations.GetOrgMembership(ctx, "", c.Org)
	})
	if o.Role = membership.GetRole(); status(err) == http.StatusForbidden {
		return o, nil
	}
	return o, unlessGone(err)
}
