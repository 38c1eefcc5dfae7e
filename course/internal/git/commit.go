package git

import (
	"bytes"
	"context"
	"crypto/sha1"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
)

// Tip gives the newest commit of a ref, or "" if there is no such ref.
func (r Remote) Tip(ctx context.Context, ref string) (string, error) {
	ctx, cancel := limited(ctx)
	defer cancel()
	out, err := Output(ctx, r.command(ctx, "ls-remote", "--", r.URL, ref))
	for line := range strings.Lines(string(out)) {
		if commit, found := strings.CutSuffix(line, "\t"+ref+"\n"); found {
			return commit, nil
		}
	}
	return "", err
}

// BlobName is what git calls a file with these contents.
func BlobName(contents []byte) string {
	return fmt.Sprintf("%x", sha1.Sum(append(fmt.Appendf(nil, "blob %d\x00", len(contents)), contents...)))
}

// Change is a commit to be made.
type Change struct {
	Parent  string // which has been fetched; empty for the first commit
	Message string
	At      time.Time
	Remove  []string // files or folders, before anything is written
	Write   map[string][]byte
}

// Commit makes a commit and gives its name. It checks nothing out, so no link or filter of a
// student's has any effect.
func (r *Repo) Commit(ctx context.Context, c Change) (string, error) {
	var stream bytes.Buffer
	fmt.Fprintf(&stream, "commit refs/heads/made\nmark :1\ncommitter Lockstep <lockstep@localhost> %d +0000\ndata %d\n%s\n",
		c.At.Unix(), len(c.Message), c.Message)
	if c.Parent != "" {
		fmt.Fprintf(&stream, "from %s\n", c.Parent)
	}
	for _, name := range c.Remove {
		fmt.Fprintf(&stream, "D %q\n", name)
	}
	for _, name := range slices.Sorted(maps.Keys(c.Write)) {
		fmt.Fprintf(&stream, "M 100644 inline %q\ndata %d\n%s\n", name, len(c.Write[name]), c.Write[name])
	}
	stream.WriteString("\nget-mark :1\n")
	cmd := r.Command(ctx, "fast-import", "--quiet", "--force")
	cmd.Stdin = &stream
	out, err := Output(ctx, cmd)
	return strings.TrimSpace(string(out)), err
}

// Push moves a ref of the remote forward to a commit. It fails if that would drop anything.
func (r *Repo) Push(ctx context.Context, commit, ref string) error {
	_, err := r.Run(ctx, "push", "--quiet", "--no-signed", "--", r.remote.URL, commit+":"+ref)
	return err
}
