// Package git runs the git program on throwaway repositories. Nothing is kept between runs, so a
// killed process leaves no lock behind, and no address or token is ever stored.
package git

import (
	"bytes"
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"lockstep/internal/scratch"
)

const timeLimit = 5 * time.Minute

// Remote is a repository somewhere else.
type Remote struct {
	URL string // without credentials
	// User and Password, if set, go by way of the environment, and to URL alone.
	User, Password string
}

// ParseRemote reads an address as a person gives it. A relative path starts from dir.
func ParseRemote(address, dir string) Remote {
	if u, err := url.Parse(address); err == nil && u.User != nil && (u.Scheme == "http" || u.Scheme == "https") {
		password, _ := u.User.Password()
		user := u.User.Username()
		u.User = nil
		return Remote{URL: u.String(), User: user, Password: password}
	}
	// As for git, a colon before any slash means ssh.
	if host, _, colon := strings.Cut(address, ":"); (!colon || strings.Contains(host, "/")) && !filepath.IsAbs(address) {
		address = filepath.Join(dir, address)
	}
	return Remote{URL: address}
}

func (r Remote) String() string { return r.URL }

func (r Remote) environment() []string {
	settings := [][2]string{
		{"gc.auto", "0"}, {"maintenance.auto", "false"}, {"core.fsync", "none"}, {"core.hooksPath", os.DevNull},
		{"fetch.unpackLimit", "1"}, {"fetch.recurseSubmodules", "false"},
	}
	if r.User != "" || r.Password != "" {
		secret := base64.StdEncoding.EncodeToString([]byte(r.User + ":" + r.Password))
		// After a redirect, git would send the header to the new host.
		settings = append(settings, [2]string{"http." + r.URL + ".extraHeader", "Authorization: Basic " + secret},
			[2]string{"http.followRedirects", "false"}, [2]string{"credential.helper", ""})
	}
	// Tracing would print the header, and the rest would lead git to another repository.
	env := slices.DeleteFunc(os.Environ(), func(v string) bool {
		return slices.ContainsFunc([]string{"GIT_TRACE", "GIT_CURL_VERBOSE", "GIT_DIR=", "GIT_WORK_TREE=", "GIT_INDEX_FILE=", "GIT_OBJECT_DIRECTORY="},
			func(prefix string) bool { return strings.HasPrefix(v, prefix) })
	})
	inherited, _ := strconv.Atoi(os.Getenv("GIT_CONFIG_COUNT"))
	for i, s := range settings {
		env = append(env, fmt.Sprintf("GIT_CONFIG_KEY_%d=%s", inherited+i, s[0]), fmt.Sprintf("GIT_CONFIG_VALUE_%d=%s", inherited+i, s[1]))
	}
	return append(env, fmt.Sprint("GIT_CONFIG_COUNT=", inherited+len(settings)),
		"GIT_TERMINAL_PROMPT=0", "GIT_ALLOW_PROTOCOL=file:git:http:https:ssh", "LC_ALL=C")
}

func (r Remote) command(ctx context.Context, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "git", args...)
	cmd.Env, cmd.Dir, cmd.WaitDelay = r.environment(), os.TempDir(), time.Second
	detach(cmd)
	return cmd
}

// Output runs a command. Its error is git's own complaint, on one line.
func Output(ctx context.Context, cmd *exec.Cmd) ([]byte, error) {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	switch {
	case err == nil:
		return out, nil
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case errors.Is(err, exec.ErrNotFound):
		return nil, errors.New("git is not installed, or not on PATH")
	}
	return nil, errors.New(cmp.Or(complaint(stderr.String()), err.Error()))
}

// complaint picks the cause out of what git printed, and leaves its stock advice.
func complaint(stderr string) string {
	var lines []string
	for line := range strings.Lines(stderr) {
		if line = strings.TrimSpace(line); strings.HasPrefix(line, "fatal: Could not read from remote") && len(lines) > 0 {
			break
		} else if line != "" && !strings.HasPrefix(line, "hint:") && len(lines) < 3 {
			lines = append(lines, strings.TrimPrefix(line, "fatal: "))
		}
	}
	return fmt.Sprintf("%.400s", strings.Join(lines, "; "))
}

func limited(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeoutCause(ctx, timeLimit, fmt.Errorf("git took more than %v", timeLimit))
}

// Refs says where a repository's branches stand.
type Refs struct {
	Head     string            // the newest commit on the default branch, or "" if there is none
	Branches map[string]string // the newest commit of each, by its name
}

// Refs asks the repository for its branches.
func (r Remote) Refs(ctx context.Context) (Refs, error) {
	ctx, cancel := limited(ctx)
	defer cancel()
	out, err := Output(ctx, r.command(ctx, "ls-remote", "--", r.URL, "HEAD", "refs/heads/*"))
	refs := Refs{Branches: map[string]string{}}
	var only string
	for line := range strings.Lines(string(out)) {
		commit, name, _ := strings.Cut(strings.TrimSpace(line), "\t")
		if branch, ok := strings.CutPrefix(name, "refs/heads/"); ok {
			refs.Branches[branch], only = commit, commit
		} else if name == "HEAD" {
			refs.Head = commit
		}
	}
	if len(refs.Branches) > 1 {
		only = ""
	}
	// A bare repository's HEAD often names master while the student pushes main.
	refs.Head = cmp.Or(refs.Head, refs.Branches["main"], refs.Branches["master"], only)
	return refs, err
}

// Repo is a bare repository in a temporary folder, which fetches from one remote.
type Repo struct {
	remote Remote
	folder *scratch.Folder
	// MaxBytes bounds what it downloads in all.
	MaxBytes int64
}

// Init makes an empty repository. The caller must call Close.
func Init(ctx context.Context, remote Remote) (*Repo, error) {
	folder, err := scratch.New()
	if err != nil {
		return nil, err
	}
	r := &Repo{remote: remote, folder: folder, MaxBytes: 100 << 20}
	if _, err := r.Run(ctx, "init", "--quiet", "--bare", "--template="); err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

// Close removes the repository.
func (r *Repo) Close() { _ = r.folder.Remove() } // a later run sweeps what is left

// Command prepares git to run on r, with the credentials of its remote.
func (r *Repo) Command(ctx context.Context, args ...string) *exec.Cmd {
	return r.remote.command(ctx, append([]string{"--git-dir", r.folder.Path}, args...)...)
}

// Run runs git on r, for a limited time, and gives what it prints.
func (r *Repo) Run(ctx context.Context, args ...string) ([]byte, error) {
	ctx, cancel := limited(ctx)
	defer cancel()
	return Output(ctx, r.Command(ctx, args...))
}
