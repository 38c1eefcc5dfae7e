package githubapi

import (
	"context"

	"github.com/google/go-github/v60/github"
)

const (
	maxAnnotations = 50 // in one request; a second could be doubled by a retry
	maxTitle       = 255
)

// CheckRun is what an App says about a commit.
type CheckRun struct {
	Key         string // equal keys mean equal contents
	State       State
	Title       string
	Summary     string
	Text        string
	Annotations []Annotation
}

// Annotation marks a line of a file.
type Annotation struct {
	Path           string
	Line           int
	Title, Message string
}

// SetCheckRun puts a check run on a commit, unless our newest one has the same key. A pending run
// is completed in place. A completed one is followed by a new one, as an update would add its
// annotations to the old.
func (c *Client) SetCheckRun(ctx context.Context, repo Repo, commit string, run CheckRun) error {
	progress, conclusion := "completed", new(string(run.State))
	switch run.State {
	case Pending:
		progress, conclusion = "queued", nil
	case Errored: // ours, so no red cross for the student
		conclusion = new(string(Neutral))
	}
	return c.retryIn(ctx, repo, func(r Repo) error {
		newest, err := c.newestCheckRun(ctx, r, commit)
		switch {
		case err != nil || newest.GetExternalID() == run.Key:
			return err
		case newest != nil && newest.GetStatus() != "completed":
			_, _, err = c.api().Checks.UpdateCheckRun(ctx, r.Owner, r.Name, newest.GetID(), github.UpdateCheckRunOptions{
				Name: Name, ExternalID: &run.Key, Status: &progress, Conclusion: conclusion, Output: run.output(),
			})
			return err
		}
		_, response, err := c.api().Checks.CreateCheckRun(ctx, r.Owner, r.Name, github.CreateCheckRunOptions{
			Name: Name, HeadSHA: commit, ExternalID: &run.Key, Status: &progress, Conclusion: conclusion, Output: run.output(),
		})
		return created(response, err)
	})
}

// newestCheckRun passes over those of other Apps: a student's workflow can make one of any name.
func (c *Client) newestCheckRun(ctx context.Context, r Repo, commit string) (newest *github.CheckRun, err error) {
	runs, err := all(ctx, c, func(o github.ListOptions) ([]*github.CheckRun, *github.Response, error) {
		list, response, err := c.api().Checks.ListCheckRunsForRef(ctx, r.Owner, r.Name, commit, &github.ListCheckRunsOptions{
			CheckName: new(Name), Filter: new("all"), AppID: &c.AppID, ListOptions: o,
		})
		if err != nil {
			return nil, nil, err
		}
		return list.CheckRuns, response, nil
	})
	for _, run := range runs {
		if run.GetApp().GetID() == c.AppID && run.GetID() > newest.GetID() {
			newest = run
		}
	}
	return newest, err
}

func (run CheckRun) output() *github.CheckRunOutput {
	output := &github.CheckRunOutput{Title: new(cutLine(run.Title, maxTitle)), Summary: new(cut(run.Summary, MaxText))}
	if run.Text != "" {
		output.Text = new(cut(run.Text, MaxText))
	}
	for _, a := range run.Annotations[:min(len(run.Annotations), maxAnnotations)] {
		line := max(a.Line, 1)
		output.Annotations = append(output.Annotations, &github.CheckRunAnnotation{
			Path: &a.Path, StartLine: &line, EndLine: &line, AnnotationLevel: new("failure"),
			Title: new(cutLine(a.Title, maxTitle)), Message: new(cut(a.Message, 60000)),
		})
	}
	return output
}
