package githubtest

import (
	"bytes"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/cgi"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/stretchr/testify/assert"
)

var noCommit = strings.Repeat("0", 40)

// Git runs git in a folder, free of the user's settings, and gives its output.
func Git(dir string, args ...string) (string, error) {
	cmd := exec.Command("git", append([]string{"-c", "user.name=Student", "-c", "user.email=student@example.edu"}, args...)...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GIT_CONFIG_GLOBAL="+os.DevNull, "GIT_CONFIG_NOSYSTEM=1", "GIT_TERMINAL_PROMPT=0")
	out, err := cmd.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("git %s: %w\n%s", strings.Join(args, " "), err, out)
	}
	return strings.TrimSpace(string(out)), nil
}

func (s *Server) git(dir string, args ...string) string {
	out, err := Git(dir, args...)
	assert.NoError(s.t, err)
	return out
}

// Dir is the bare repository. It is made at its first use, since most tests need none.
func (s *Server) Dir(name string) string {
	s.mu.Lock()
	defer s.mu.Unlock()
	r := s.repo(name)
	dir := filepath.Join(s.dir, fmt.Sprint(r.ID))
	if _, err := os.Stat(dir); err != nil {
		s.git(s.dir, "init", "--bare", "--template=", "--initial-branch", r.Branch, dir)
	}
	return dir
}

// CloneURL is the address of a repository with a user's credentials in it.
func (s *Server) CloneURL(name, login string) string {
	return strings.Replace(s.URL, "//", "//"+login+":"+s.TokenOf(login)+"@", 1) + "git/" + name
}

func (s *Server) serveGit(w http.ResponseWriter, r *http.Request) {
	name, service, _ := strings.Cut(strings.TrimPrefix(r.URL.Path, "/git/"), "/")
	s.mu.Lock()
	who, repo, beforePush := s.caller(r), s.repo(name), s.BeforePush
	allowed := who != nil && repo != nil && s.mayPush(who, repo)
	s.mu.Unlock()
	if who == nil {
		w.Header().Set("WWW-Authenticate", `Basic realm="GitHub"`)
		http.Error(w, "Unauthorized", http.StatusUnauthorized)
		return
	}
	body, err := io.ReadAll(r.Body) // CGI takes no chunks
	if !allowed || err != nil {
		http.NotFound(w, r)
		return
	}
	r.Body, r.ContentLength, r.TransferEncoding = io.NopCloser(bytes.NewReader(body)), int64(len(body)), nil
	dir := s.Dir(name)
	git, _ := exec.LookPath("git")
	backend := &cgi.Handler{Path: git, Args: []string{"http-backend"}, Root: "/git/" + name, Stderr: io.Discard, Env: []string{
		"GIT_PROJECT_ROOT=" + dir, "GIT_HTTP_EXPORT_ALL=1", "REMOTE_USER=somebody",
		"GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=receive.autogc", "GIT_CONFIG_VALUE_0=false",
	}}
	if service != "git-receive-pack" {
		backend.ServeHTTP(w, r)
		return
	}
	if beforePush != nil {
		beforePush(name)
	}
	// The answer is held back, so that the feed is up to date when git returns.
	answer, before := httptest.NewRecorder(), s.branches(dir)
	backend.ServeHTTP(answer, r)
	s.noteMoves(name, dir, before, s.branches(dir))
	maps.Copy(w.Header(), answer.Header())
	_, _ = w.Write(answer.Body.Bytes())
}

func (s *Server) branches(dir string) map[string]string {
	heads := map[string]string{}
	for line := range strings.Lines(s.git(dir, "for-each-ref", "refs/heads")) {
		fields := strings.Fields(line)
		heads[fields[2]] = fields[0]
	}
	return heads
}

func (s *Server) noteMoves(name, dir string, before, after map[string]string) {
	for ref, old := range before {
		if after[ref] == "" {
			s.Moves(name, "branch_deletion", ref, old, noCommit)
		}
	}
	for ref, head := range after {
		switch old := before[ref]; old {
		case head:
		case "":
			s.Moves(name, "branch_creation", ref, noCommit, head)
		default:
			kind := "push"
			if _, err := Git(dir, "merge-base", "--is-ancestor", old, head); err != nil {
				kind = "force_push"
			}
			s.Moves(name, kind, ref, old, head)
		}
	}
}

// Moves enters the move of a branch in the activity feed, and sends its webhook.
func (s *Server) Moves(name, kind, ref, before, after string) {
	s.mu.Lock()
	r, id := s.repo(name), s.nextID()
	r.pushedAt = s.Clock.Now()
	r.activity = slices.Insert(r.activity, 0, object{
		"id": id, "node_id": "node", "ref": ref, "before": before, "after": after, "timestamp": r.pushedAt, "activity_type": kind, "actor": nil,
	})
	event, _ := json.Marshal(object{"ref": ref, "before": before, "after": after, "repository": object{
		"id": r.ID, "default_branch": r.Branch, "pushed_at": r.pushedAt.Unix(),
	}})
	hook, secret := s.Webhook, s.Secret
	s.mu.Unlock()
	if hook != "" {
		if response, err := http.DefaultClient.Do(Delivery(hook, secret, fmt.Sprint(id), string(event))); err == nil {
			response.Body.Close() // GitHub does not try again either
		}
	}
}

// Delivery is the signed request of a push's webhook.
func Delivery(url, secret, id, body string) *http.Request {
	mac := hmac.New(sha256.New, []byte(secret))
	mac.Write([]byte(body))
	r, _ := http.NewRequest(http.MethodPost, url, strings.NewReader(body))
	r.Header.Set("Content-Type", "application/json")
	r.Header.Set("X-GitHub-Event", "push")
	r.Header.Set("X-GitHub-Delivery", id)
	r.Header.Set("X-Hub-Signature-256", fmt.Sprintf("sha256=%x", mac.Sum(nil)))
	return r
}
