package githubsync

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/url"
	"strings"

	"lockstep/course/internal/githubapi"
	"lockstep/grader"
)

func diagnosis(subject string, health grader.Health, format string, args ...any) grader.Diagnosis {
	return grader.Diagnosis{Subject: subject, Health: health, Detail: fmt.Sprintf(format, args...)}
}

// Diagnose checks the credentials, the organisation and the students' privacy. It writes nothing,
// and stops where it cannot get further.
func (r Room) Diagnose(ctx context.Context) (found []grader.Diagnosis) {
	powers, err := r.Hub.Powers(ctx)
	if err != nil {
		return append(found, diagnosis("credentials", grader.Broken, "%v", err))
	}
	found = append(found, r.credentials(powers), permissions(powers))
	org, err := r.Hub.Organisation(ctx)
	if errors.Is(err, githubapi.ErrNotFound) {
		err = fmt.Errorf("GitHub has no organisation %q; make it, or correct github.org", r.Hub.Org)
	}
	if err != nil {
		return append(found, diagnosis("organisation", grader.Broken, "%v", err))
	}
	return append(found, r.organisation(org), r.basePermission(org), r.privacy(ctx, powers))
}

func (r Room) credentials(p githubapi.Powers) grader.Diagnosis {
	if api, err := url.Parse(r.Hub.API); err == nil && api.Scheme == "http" && api.Hostname() != "localhost" && !net.ParseIP(api.Hostname()).IsLoopback() {
		return diagnosis("credentials", grader.Limited, "%s crosses the network unencrypted; give github.api an https address", p.Who)
	}
	return diagnosis("credentials", grader.Sound, "%s, at %s", p.Who, r.Hub.API)
}

func permissions(p githubapi.Powers) grader.Diagnosis {
	switch {
	case len(p.Lacking) > 0:
		return diagnosis("permissions", grader.Broken, "it lacks %s; grant that in its settings", strings.Join(p.Lacking, ", "))
	case !p.Listed:
		return diagnosis("permissions", grader.Limited, "the server does not list this token's. It needs write access to Administration,\n"+
			"Commit statuses, Contents, Issues and Workflows, and read access to the organisation's\n"+
			"Administration and Members. Try them on one student with publish --student")
	}
	return diagnosis("permissions", grader.Sound, "all that publishing, posting and the check of privacy need")
}

func (r Room) organisation(org githubapi.Organisation) grader.Diagnosis {
	switch {
	case org.Role == "member" && !org.MembersCreate:
		return diagnosis("organisation", grader.Broken, "the token's owner may not make private repositories in %s; make them an owner", r.Hub.Org)
	case org.Role == "member":
		return diagnosis("organisation", grader.Limited, "the token's owner is no owner of %s, and may be refused invitations; make them one", r.Hub.Org)
	case org.Role == "" && !r.Hub.IsApp():
		return diagnosis("organisation", grader.Limited, "%s exists, but does not say that the token's owner is an owner of it; see that they are", r.Hub.Org)
	}
	return diagnosis("organisation", grader.Sound, "%s", r.Hub.Org)
}

func (r Room) basePermission(org githubapi.Organisation) grader.Diagnosis {
	const subject, remedy = "base access", `set Settings > Member privileges > Base permissions to "No permission"`
	switch org.BasePermission {
	case "none":
		return diagnosis(subject, grader.Sound, "a member of %s can read no repository by default", r.Hub.Org)
	case "":
		return diagnosis(subject, grader.Limited, "these credentials may not see what every member can read. That takes the scope\n"+
			"admin:org, or read access to the organisation's Administration. To be sure,\n%s", remedy)
	}
	return diagnosis(subject, grader.Broken, "every member of %s has %s access to every student's work;\n%s", r.Hub.Org, org.BasePermission, remedy)
}
