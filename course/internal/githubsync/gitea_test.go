//go:build slow && unix

package githubsync

import (
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/githubapi"
)

const giteaSettings = `RUN_MODE = prod
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = %[1]s
ROOT_URL = http://127.0.0.1:%[1]s/
OFFLINE_MODE = true
DISABLE_SSH = true
[database]
DB_TYPE = sqlite3
[security]
INSTALL_LOCK = true
[cron]
ENABLED = false
[actions]
ENABLED = false
[webhook]
ALLOWED_HOST_LIST = loopback
[log]
LEVEL = Warn
`

// gitea is a real server on loopback, with the users prof and ada.
type gitea struct {
	t      *testing.T
	host   string
	tokens map[string]string
}

func startGitea(t *testing.T) gitea {
	binary, err := exec.LookPath("gitea")
	if err != nil && os.Getenv("CI") == "" {
		t.Skip("gitea is not on PATH; conda-forge has it")
	}
	require.NoError(t, err)
	dir, err := os.MkdirTemp("", "gitea") //nolint:usetesting // another user must be able to reach it
	require.NoError(t, err)
	t.Cleanup(func() { os.RemoveAll(dir) })
	free, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	g := gitea{t, free.Addr().String(), map[string]string{}}
	_, port, _ := net.SplitHostPort(g.host)
	settings := filepath.Join(dir, "app.ini")
	write(t, settings, fmt.Sprintf(giteaSettings, port))

	identity := new(syscall.SysProcAttr)
	if os.Getuid() == 0 { // Gitea refuses to run as root
		nobody, err := user.Lookup("nobody")
		require.NoError(t, err)
		uid, _ := strconv.Atoi(nobody.Uid)
		gid, _ := strconv.Atoi(nobody.Gid)
		identity.Credential = &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
		require.NoError(t, exec.Command("cp", binary, dir).Run())
		require.NoError(t, exec.Command("chown", "-R", nobody.Uid, dir).Run())
		binary = filepath.Join(dir, "gitea")
	}
	command := func(args ...string) *exec.Cmd {
		cmd := exec.Command(binary, append(args, "--work-path", dir, "--config", settings)...)
		cmd.Dir, cmd.SysProcAttr, cmd.Env = dir, identity, []string{"HOME=" + dir, "PATH=" + os.Getenv("PATH")}
		return cmd
	}
	run := func(args ...string) string {
		out, err := command(args...).CombinedOutput()
		require.NoError(t, err, "%s", out)
		return strings.TrimSpace(string(out))
	}
	run("migrate")
	for _, name := range []string{"prof", "ada"} {
		run("admin", "user", "create", "--username", name, "--email", name+"@example.edu", "--random-password", "--must-change-password=false")
		g.tokens[name] = run("admin", "user", "generate-access-token", "--username", name, "--scopes", "all", "--raw")
	}
	free.Close()
	start(t, command("web"))
	eventually(t, "Gitea to start", func() bool {
		response, err := http.Get("http://" + g.host + "/api/healthz")
		return err == nil && response.Body.Close() == nil && response.StatusCode == http.StatusOK
	})
	return g
}

func (g gitea) call(who, method, path, body string, reply any) {
	request, err := http.NewRequest(method, "http://"+g.host+"/api/v1/"+path, strings.NewReader(body))
	require.NoError(g.t, err)
	request.Header.Set("Authorization", "token "+g.tokens[who])
	request.Header.Set("Content-Type", "application/json")
	response, err := http.DefaultClient.Do(request)
	require.NoError(g.t, err)
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	require.NoError(g.t, err)
	require.Less(g.t, response.StatusCode, 300, "%s", text)
	if reply != nil {
		require.NoError(g.t, json.Unmarshal(text, reply))
	}
}

func TestStoryOnGitea(t *testing.T) {
	const repo = "repos/mpp/coursework-1"
	g := startGitea(t)
	g.call("prof", http.MethodPost, "orgs", `{"username": "mpp"}`, nil)
	course := `name = "Test"
effort = 0.02
skip = ["stress"]
[github]
org = "mpp"
api = "http://` + g.host + `/api/v1/"
[[assignment]]
id = "warmup"
due = "2999-01-01 12:00"
`
	p := newProgram(t, course, g.tokens["prof"])
	assert.Contains(t, p.run(0, "publish"), "add ada")
	p.run(0, "doctor")
	webhook, kill := p.serve()
	g.call("prof", http.MethodPost, "orgs/mpp/hooks", fmt.Sprintf(
		`{"type": "gitea", "active": true, "events": ["push"], "config": {"url": %q, "content_type": "json", "secret": %q}}`, webhook, secret), nil)

	// What the student sees, read with the student's token.
	results := func(commit string) (texts []string) {
		var statuses []struct{ Status, Context, Description string }
		g.call("ada", http.MethodGet, repo+"/commits/"+commit+"/statuses", "", &statuses)
		for _, s := range statuses {
			if s.Context == githubapi.Name && s.Status != "pending" {
				texts = append(texts, s.Status+": "+s.Description)
			}
		}
		return texts
	}
	comment := func() string {
		var comments []struct{ Body string }
		g.call("ada", http.MethodGet, repo+"/issues/comments", "", &comments)
		require.Len(t, comments, 1)
		return comments[0].Body
	}
	ada := cloneOf(t, "http://ada:"+g.tokens["ada"]+"@"+g.host+"/mpp/coursework-1.git")
	wrong := ada.push(counterFile, wrongCounter)
	eventually(t, "the first result", func() bool { return len(results(wrong)) > 0 })
	assert.Equal(t, []string{"failure: warmup: 2/10. This push: 2/10, on time."}, results(wrong))
	assert.Contains(t, comment(), "counter.go:")

	g.call("prof", http.MethodPatch, repo, `{"name": "renamed"}`, nil)
	right := ada.push(counterFile, rightCounter)
	eventually(t, "the second result", func() bool { return len(results(right)) > 0 })
	assert.Contains(t, comment(), "**10/10**")
	assert.NotContains(t, kill(), g.tokens["prof"])

	write(t, filepath.Join(p.dir, "course.toml"), course+"[[assignment]]\nid = \"mutex\"\n")
	assert.Contains(t, p.run(0, "publish"), "mutex")
	p.run(0, "grade", "--post")
	assert.Equal(t, []string{"success: warmup: 10/10. This push: 10/10, on time."}, results(right))
	assert.Contains(t, p.run(0, "show", "ada"), right[:7])
}
