package git

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"strings"
)

// A small tree can name itself a billion times over.
const maxEntries = 100_000

// Entry is a file of a commit.
type Entry struct {
	Path      string // with slashes, as the student's git wrote it: it may be anything
	Blob      string
	Size      int64
	Link      bool // a symbolic link, whose content is its target
	Submodule bool // another repository, with no content here
}

// Files lists the files of a commit that has been fetched.
func (r *Repo) Files(ctx context.Context, commit string) (entries []Entry, err error) {
	ctx, cancel := limited(ctx)
	defer cancel()
	cmd := r.Command(ctx, "ls-tree", "-r", "-l", "-z", commit)
	out, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	lines := bufio.NewReader(out)
	for count := 0; ; count++ {
		line, err := lines.ReadString(0)
		if err != nil {
			break
		}
		if count == maxEntries {
			cancel()
			_ = cmd.Wait()
			return nil, fmt.Errorf("%w (over %d files)", ErrTooLarge, maxEntries)
		}
		var e Entry
		var mode, facts string
		facts, e.Path, _ = strings.Cut(strings.TrimSuffix(line, "\x00"), "\t")
		if _, err := fmt.Sscanf(facts, "%s blob %s %d", &mode, &e.Blob, &e.Size); err == nil {
			e.Link = mode == "120000"
		} else {
			e.Submodule = true
		}
		entries = append(entries, e)
	}
	if err := cmd.Wait(); err != nil {
		return nil, fmt.Errorf("git cannot list commit %.12s: %w", commit, err)
	}
	return entries, nil
}

// Read gives the contents of entries, in their order. The caller bounds their sizes.
func (r *Repo) Read(ctx context.Context, entries []Entry) ([][]byte, error) {
	var names bytes.Buffer
	for _, e := range entries {
		names.WriteString(e.Blob + "\n")
	}
	cmd := r.Command(ctx, "cat-file", "--batch=")
	cmd.Stdin = &names
	out, err := Output(ctx, cmd)
	if err != nil {
		return nil, err
	}
	contents := make([][]byte, len(entries))
	for i, e := range entries { // each lies between two line feeds
		if int64(len(out)) < e.Size+2 || out[0] != '\n' {
			return nil, fmt.Errorf("git cannot read %.100q", e.Path)
		}
		contents[i], out = out[1:1+e.Size], out[2+e.Size:]
	}
	return contents, nil
}
