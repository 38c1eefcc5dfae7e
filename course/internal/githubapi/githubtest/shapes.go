package githubtest

import "strings"

// shape names the fields that GitHub always sends and no test cares about.
type shape struct{ links, nulls, zeros, falses, times string }

func (s *Server) fill(o object, fields shape) object {
	for name := range strings.FieldsSeq(fields.links) {
		o[name+"_url"] = s.URL + name
	}
	set := func(names string, value any) {
		for name := range strings.FieldsSeq(names) {
			o[name] = value
		}
	}
	set(fields.nulls, nil)
	set(fields.zeros, 0)
	set(fields.falses, false)
	set(fields.times, s.Clock.Now())
	return o
}

// node is fill for a thing with an identity.
func (s *Server) node(id int64, o object, fields shape) object {
	o["id"], o["node_id"], o["url"] = id, "node", s.URL
	return s.fill(o, fields)
}

func (s *Server) userJSON(u *user) object {
	return s.node(u.id, object{"login": u.login, "type": "User", "user_view_type": "public"}, shape{
		links: "avatar events followers following gists html organizations received_events repos starred subscriptions",
		nulls: "gravatar_id", falses: "site_admin",
	})
}

func (s *Server) repoJSON(r *Repo) object {
	return s.node(r.ID, object{
		"name": r.Name, "full_name": Org + "/" + r.Name, "owner": s.userJSON(&user{2, Org}), "private": r.Private,
		"default_branch": r.Branch, "clone_url": s.URL + "git/" + r.Name, "pushed_at": r.pushedAt, "has_issues": true,
		"created_at": r.pushedAt, "updated_at": r.pushedAt,
	}, shape{
		links: `archive assignees blobs branches collaborators comments commits compare contents contributors deployments downloads
			events forks git git_commits git_refs git_tags hooks html issue_comment issue_events issues keys labels languages merges
			milestones notifications pulls releases ssh stargazers statuses subscribers subscription svn tags teams trees`,
		nulls:  "description homepage language license mirror_url",
		zeros:  "forks forks_count network_count open_issues open_issues_count size stargazers_count subscribers_count watchers watchers_count",
		falses: "archived disabled fork has_discussions has_pages has_projects has_wiki",
	})
}

func (s *Server) invitationJSON(r *Repo, i *invitation) object {
	return s.node(i.id, object{
		"invitee": s.userJSON(i.invitee), "permissions": "write", "expired": i.expired, "repository": s.repoJSON(r),
	}, shape{links: "html", nulls: "inviter", times: "created_at"})
}

func (s *Server) statusJSON(st *Status) object {
	return s.node(st.id, object{"state": st.State, "context": st.Context, "description": st.Description, "creator": s.userJSON(st.by)},
		shape{nulls: "avatar_url target_url", times: "created_at updated_at"})
}

func (s *Server) issueJSON(n *Note) object {
	return s.node(n.id, object{"number": n.issue, "title": n.Title, "body": n.Body, "user": s.userJSON(n.by), "state": "open", "labels": []string{}}, shape{
		links: "comments events html labels repository", nulls: "assignee closed_at milestone", zeros: "comments", falses: "locked",
		times: "created_at updated_at",
	})
}

func (s *Server) commentJSON(n *Note) object {
	return s.node(n.id, object{"body": n.Body, "user": s.userJSON(n.by)}, shape{links: "html issue", times: "created_at updated_at"})
}

func (s *Server) checkRunJSON(run *CheckRun) object {
	app := s.node(run.app, object{"name": "app", "owner": s.userJSON(bot), "permissions": object{}, "events": []string{}},
		shape{links: "external html", nulls: "description", times: "created_at updated_at"})
	output := s.fill(object{"title": run.Output.Title, "summary": run.Output.Summary, "annotations_count": len(run.Output.Annotations)},
		shape{links: "annotations", nulls: "text"})
	return s.node(run.id, object{
		"name": run.Name, "head_sha": run.Commit, "status": run.Status, "conclusion": run.Conclusion, "external_id": run.ExternalID,
		"app": app, "output": output, "pull_requests": []string{},
	}, shape{nulls: "check_suite completed_at details_url html_url started_at"})
}
