package git

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

// The faults that trying again will not mend.
var (
	ErrTooLarge = errors.New("the repository is too large")
	ErrNoCommit = errors.New("the repository has no such commit")
)

var (
	commitName = regexp.MustCompile(`^[0-9a-fA-F]{7,40}$`)
	refusal    = regexp.MustCompile(`not our ref|unadvertised object|couldn't find remote ref|no such remote ref|dumb http|does not support shallow`)
)

// Fetch downloads the files of commits, given in full, without their history.
func (r *Repo) Fetch(ctx context.Context, commits ...string) error {
	for _, commit := range commits {
		if len(commit) != 40 || !commitName.MatchString(commit) {
			return fmt.Errorf("%w: %.50q", ErrNoCommit, commit)
		}
	}
	err := r.download(ctx, append([]string{"--depth=1", "--", r.remote.URL}, commits...)...)
	if err == nil || !refusal.MatchString(err.Error()) {
		return err
	}
	// Some servers hand out only whole branches.
	if err := r.fetchBranches(ctx); err != nil {
		return err
	}
	for _, commit := range commits {
		if _, err := r.resolve(ctx, commit); err != nil {
			return err
		}
	}
	return nil
}

// Find downloads a commit whose name may be shortened, and gives the name in full.
func (r *Repo) Find(ctx context.Context, commit string) (string, error) {
	commit = strings.ToLower(commit)
	if len(commit) == 40 {
		return commit, r.Fetch(ctx, commit)
	}
	if !commitName.MatchString(commit) {
		return "", fmt.Errorf("%.50q is no commit; give 7 to 40 of its hexadecimal digits", commit)
	}
	if err := r.fetchBranches(ctx); err != nil {
		return "", err
	}
	return r.resolve(ctx, commit)
}

func (r *Repo) fetchBranches(ctx context.Context) error {
	return r.download(ctx, "--", r.remote.URL, "+refs/heads/*:refs/remotes/all/*")
}

func (r *Repo) resolve(ctx context.Context, commit string) (string, error) {
	out, err := r.Run(ctx, "rev-parse", "--verify", "--quiet", commit+"^{commit}")
	if err != nil && ctx.Err() == nil {
		err = fmt.Errorf("%w: %s", ErrNoCommit, commit)
	}
	return strings.TrimSpace(string(out)), err
}

// download runs git fetch, and stops it once the repository is too large.
func (r *Repo) download(ctx context.Context, args ...string) error {
	tooLarge := fmt.Errorf("%w (over %d MB)", ErrTooLarge, r.MaxBytes>>20)
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	go func() {
		for tick := time.Tick(100 * time.Millisecond); ; {
			select {
			case <-ctx.Done():
				return
			case <-tick:
				if r.size() > r.MaxBytes {
					stop(tooLarge)
				}
			}
		}
	}()
	_, err := r.Run(ctx, append([]string{"fetch", "--quiet", "--no-tags"}, args...)...)
	if err == nil && r.size() > r.MaxBytes {
		return tooLarge
	}
	return err
}

func (r *Repo) size() (bytes int64) {
	_ = filepath.WalkDir(r.folder.Path, func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			if info, err := entry.Info(); err == nil {
				bytes += info.Size()
			}
		}
		return nil // files come and go while git works
	})
	return bytes
}
