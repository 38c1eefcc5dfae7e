package intake

import (
	"bytes"
	"context"
	"errors"
	"io"

	"lockstep/course/internal/git"
	"lockstep/course/internal/gradebook"
	"lockstep/grader/work"
)

// readAheadBytes bounds the small files that are read in one run of git.
const readAheadBytes = 80 << 20

// readFetched reads a commit that has been fetched.
func (c *Collector) readFetched(ctx context.Context, repo *git.Repo, d gradebook.Delivery) (handIn, error) {
	listed, err := repo.Files(ctx, d.Commit)
	if err != nil {
		return handIn{}, err
	}
	tree := c.newTree()
	var files, small []git.Entry
	var size int64
	for _, e := range listed {
		switch {
		case work.Hidden(e.Path):
		case e.Submodule:
			tree.AddUnreadable(e.Path, 0, errors.New("it is a repository of its own, whose files were not pushed"))
		case e.Size <= work.MaxFileBytes && size+e.Size <= readAheadBytes:
			small, size = append(small, e), size+e.Size
		default:
			files = append(files, e)
		}
	}
	contents, err := repo.Read(ctx, small)
	if err != nil {
		return handIn{}, err
	}
	var entries []work.Entry
	for i, e := range append(small, files...) {
		entries = append(entries, work.Entry{Name: e.Path, Size: e.Size, Link: e.Link, Open: func() (io.ReadCloser, error) {
			if i < len(contents) {
				return io.NopCloser(bytes.NewReader(contents[i])), nil
			} else if e.Link {
				return nil, work.ErrRefused
			}
			one, err := repo.Read(ctx, []git.Entry{e})
			if err != nil {
				return nil, err
			}
			return io.NopCloser(bytes.NewReader(one[0])), nil
		}})
	}
	if err := tree.Add(".", entries); err != nil {
		return handIn{}, err
	}
	return c.find(tree, d), nil
}
