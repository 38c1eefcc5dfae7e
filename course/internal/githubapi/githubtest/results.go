package githubtest

import (
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Status is a commit status.
type Status struct {
	Commit, State, Context, Description string
	Link                                string `json:"target_url"`

	id int64
	by *user
}

// Note is an issue or a comment.
type Note struct {
	Title, Body string
	Edits       int

	id    int64
	issue int
	by    *user
}

// CheckRun is a check run.
type CheckRun struct {
	Name, Status string
	Commit       string `json:"head_sha"`
	ExternalID   string `json:"external_id"`
	Conclusion   *string
	Output       struct {
		Title, Summary, Text string
		Annotations          []Annotation
	}

	id, app int64
}

// Annotation marks a line.
type Annotation struct {
	Path, Title, Message string
	Line                 int `json:"start_line"`
}

// ForgeCheckRun copies the newest check run to another commit, as a student's workflow could.
func (r *Repo) ForgeCheckRun(commit string) {
	forged := *r.Runs[len(r.Runs)-1]
	forged.Commit, forged.app = commit, AppID+1
	r.Runs = append(r.Runs, &forged)
}

// The limits below are GitHub's, though its description leaves them out.
func tooLong() (int, any) {
	return problem(http.StatusUnprocessableEntity, "Validation Failed: too long")
}

func (s *Server) statusRoutes() {
	s.handle("POST"+inRepo+"/statuses/{sha}", func(c call) (int, any) {
		status := &Status{id: s.nextID(), by: c.user, Commit: c.PathValue("sha")}
		if c.decode(status); status.Commit == c.repo.Lost {
			return problem(http.StatusUnprocessableEntity, "No commit found for SHA: "+status.Commit)
		}
		if utf8.RuneCountInString(status.Description) > 140 || strings.ContainsFunc(status.Description, func(r rune) bool { return r > 0xffff }) {
			return tooLong()
		}
		c.repo.Statuses = append(c.repo.Statuses, status)
		return http.StatusCreated, s.statusJSON(status)
	})
	s.handle("GET"+inRepo+"/commits/{sha}/statuses", func(c call) (int, any) {
		statuses := slices.DeleteFunc(slices.Clone(c.repo.Statuses), func(st *Status) bool { return st.Commit != c.PathValue("sha") })
		slices.Reverse(statuses)
		return http.StatusOK, s.page(c, "page", each(statuses, s.statusJSON))
	})
}

func (s *Server) issueRoutes() {
	read := func(c call, n *Note) bool {
		c.decode(n)
		return utf8.RuneCountInString(n.Body) <= 65536
	}
	s.handle("GET"+inRepo+"/issues", func(c call) (int, any) { // like Gitea, it ignores the filter on the creator
		return http.StatusOK, s.page(c, "page", each(c.repo.Issues, s.issueJSON))
	})
	s.handle("POST"+inRepo+"/issues", func(c call) (int, any) {
		issue := &Note{id: s.nextID(), by: c.user, issue: len(c.repo.Issues) + 1}
		if !read(c, issue) {
			return tooLong()
		}
		c.repo.Issues = append(c.repo.Issues, issue)
		return http.StatusCreated, s.issueJSON(issue)
	})
	s.handle("GET"+inRepo+"/issues/{number}/comments", func(c call) (int, any) {
		comments := slices.DeleteFunc(slices.Clone(c.repo.Comments), func(n *Note) bool { return strconv.Itoa(n.issue) != c.PathValue("number") })
		return http.StatusOK, s.page(c, "page", each(comments, s.commentJSON))
	})
	s.handle("POST"+inRepo+"/issues/{number}/comments", func(c call) (int, any) {
		comment := &Note{id: s.nextID(), by: c.user}
		comment.issue, _ = strconv.Atoi(c.PathValue("number"))
		if !read(c, comment) {
			return tooLong()
		}
		c.repo.Comments = append(c.repo.Comments, comment)
		return http.StatusCreated, s.commentJSON(comment)
	})
	s.handle("PATCH"+inRepo+"/issues/comments/{id}", func(c call) (int, any) {
		comment := find(c.repo.Comments, func(n *Note) bool { return fmt.Sprint(n.id) == c.PathValue("id") })
		var edited Note
		switch {
		case comment == nil:
			return notFound()
		case !read(c, &edited):
			return tooLong()
		}
		comment.Body = edited.Body
		comment.Edits++
		return http.StatusOK, s.commentJSON(comment)
	})
}

func (s *Server) checkRoutes() {
	write := func(c call, run *CheckRun, code int) (int, any) {
		next := *run
		next.Output.Annotations = nil
		c.decode(&next)
		switch out := next.Output; {
		case c.user != bot:
			return problem(http.StatusForbidden, "You must authenticate via a GitHub App.")
		case len(out.Summary) > 65535 || len(out.Text) > 65535 || len(out.Annotations) > 50 ||
			slices.ContainsFunc(out.Annotations, func(a Annotation) bool { return len(a.Title) > 255 || len(a.Message) > 64000 }):
			return tooLong()
		case next.Name == "" || (next.Status == "completed") != (next.Conclusion != nil) ||
			slices.ContainsFunc(out.Annotations, func(a Annotation) bool { return a.Line < 1 }):
			return problem(http.StatusUnprocessableEntity, "Validation Failed")
		}
		next.Output.Annotations = slices.Concat(run.Output.Annotations, next.Output.Annotations)
		if *run = next; code == http.StatusCreated {
			c.repo.Runs = append(c.repo.Runs, run)
		}
		return code, s.checkRunJSON(run)
	}
	s.handle("POST"+inRepo+"/check-runs", func(c call) (int, any) {
		return write(c, &CheckRun{id: s.nextID(), app: AppID}, http.StatusCreated)
	})
	s.handle("PATCH"+inRepo+"/check-runs/{id}", func(c call) (int, any) {
		if run := find(c.repo.Runs, func(run *CheckRun) bool { return fmt.Sprint(run.id) == c.PathValue("id") }); run != nil {
			return write(c, run, http.StatusOK)
		}
		return notFound()
	})
	s.handle("GET"+inRepo+"/commits/{sha}/check-runs", func(c call) (int, any) {
		runs := slices.DeleteFunc(slices.Clone(c.repo.Runs), func(run *CheckRun) bool { return run.Commit != c.PathValue("sha") })
		return http.StatusOK, object{"total_count": len(runs), "check_runs": s.page(c, "page", each(runs, s.checkRunJSON))}
	})
}
