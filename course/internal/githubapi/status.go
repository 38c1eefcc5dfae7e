package githubapi

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/google/go-github/v60/github"

	"lockstep/grader/render"
)

// Name is the context of our statuses and the name of our check runs. A student's workflow has
// another, since its results are only practice.
const Name = "lockstep/grade"

// MaxText is the most bytes of a comment, or of either text of a check run, with room for a marker.
const MaxText = 65000

const maxDescription = 140

// State is how a commit stands.
type State string

// The states.
const (
	Pending State = "pending"
	Success State = "success"
	Failure State = "failure"
	Errored State = "error"
	Neutral State = "neutral"
)

// cut mends text before it measures it, since JSON would make three bytes of each broken one.
func cut(text string, limit int) string {
	return render.Cut(strings.ToValidUTF8(text, "\uFFFD"), limit)
}

// cutLine is cut for a title.
func cutLine(text string, limit int) string { return strings.ReplaceAll(cut(text, limit), "\n", " ") }

// description fits text to a status, which takes no character of four bytes.
func description(text string) string {
	return cutLine(strings.Map(func(r rune) rune {
		if utf8.RuneLen(r) == 4 {
			return '\uFFFD'
		}
		return r
	}, text), maxDescription)
}

type commitStatus struct {
	ID          int64   `json:"id"`
	Context     string  `json:"context"`
	Description string  `json:"description"`
	State       string  `json:"state"`
	GiteaState  string  `json:"status"`
	Creator     Account `json:"creator"`
}

// SetStatus puts a status on a commit, unless our newest one says the same. Anybody who can push
// can use our context, so only the creator shows which are ours.
func (c *Client) SetStatus(ctx context.Context, repo Repo, commit string, state State, text, link string) error {
	self, err := c.Self(ctx)
	if err != nil {
		return err
	}
	if state == Neutral { // statuses have no such state
		state = Success
	}
	want := &github.RepoStatus{Context: new(Name), State: new(string(state)), Description: new(description(text))}
	if link != "" {
		want.TargetURL = &link
	}
	return c.retryIn(ctx, repo, func(r Repo) error {
		statuses, err := allAt[commitStatus](ctx, c, r.path()+"/commits/"+commit+"/statuses?")
		if err != nil {
			return err
		}
		var newest commitStatus
		for _, s := range statuses { // Gitea's order is not by age
			if s.Creator.ID == self.ID && strings.EqualFold(s.Context, Name) && s.ID > newest.ID {
				newest = s
			}
		}
		if newest.State+newest.GiteaState == *want.State && newest.Description == *want.Description {
			return nil
		}
		_, response, err := c.api().Repositories.CreateStatus(ctx, r.Owner, r.Name, commit, want)
		return created(response, err)
	})
}

const (
	marker     = "<!-- lockstep:results -->"
	issueTitle = "Your results"
	issueBody  = marker + "\nThe comment below has your official results. It is rewritten whenever they change."
)

// note is an issue or a comment.
type note struct {
	ID     int64   `json:"id"`
	Number int     `json:"number"`
	Title  string  `json:"title"`
	Body   string  `json:"body"`
	URL    string  `json:"html_url"`
	User   Account `json:"user"`
}

// SetComment makes our one comment in a repository say text, and gives its address. It stands in
// an issue, since Gitea has no comments on commits and an organisation can turn them off.
func (c *Client) SetComment(ctx context.Context, repo Repo, text string) (link string, err error) {
	self, err := c.Self(ctx)
	if err != nil {
		return "", err
	}
	body := marker + "\n" + strings.TrimSpace(cut(text, MaxText))
	err = c.retryIn(ctx, repo, func(r Repo) error {
		issue, err := c.ownNote(ctx, self, r.path()+"/issues", "?state=all&creator="+self.Login+"&",
			&github.IssueRequest{Title: new(issueTitle), Body: new(issueBody)})
		if err != nil {
			return err
		}
		comment, err := c.ownNote(ctx, self, fmt.Sprintf("%s/issues/%d/comments", r.path(), issue.Number), "?", &github.IssueRequest{Body: &body})
		if link = comment.URL; err != nil || comment.Body == body {
			return err
		}
		_, _, err = c.api().Issues.EditComment(ctx, r.Owner, r.Name, comment.ID, &github.IssueComment{Body: &body})
		return err
	})
	return link, err
}

// ownNote finds our note in a list, or adds it. A student can copy the marker, but not the author.
func (c *Client) ownNote(ctx context.Context, self Account, path, query string, fresh *github.IssueRequest) (own note, err error) {
	notes, err := allAt[note](ctx, c, path+query)
	if err != nil {
		return note{}, err
	}
	if i := slices.IndexFunc(notes, func(n note) bool {
		return n.User.ID == self.ID && (strings.HasPrefix(n.Body, marker) || n.Title == issueTitle)
	}); i >= 0 {
		return notes[i], nil
	}
	err = created(raw(ctx, c.api(), http.MethodPost, path, fresh, &own))
	return own, err
}
