package grader

import (
	"context"
	"fmt"
	"os"
	"slices"

	"lockstep/grader/internal/source"
	"lockstep/grader/work"
	"lockstep/internal/exercise"
)

// Layout says where the work lies in a submission on the disk, by the rules that a course applies.
type Layout struct {
	dir      string
	isFolder bool
	work.Result
	// problem is why the submission could not be searched. What is in its place is still graded.
	problem error
}

// Survey searches a folder, a zip or a lone file for some exercises. See [work.Tree.Find].
func Survey(dir string, exercises []exercise.Exercise, catalogue ...exercise.Exercise) Layout {
	info, err := os.Stat(dir)
	l := Layout{dir: dir, isFolder: err == nil && info.IsDir()}
	tree, err := work.Read(dir)
	if l.problem = err; err == nil {
		l.Result = tree.Find(exercises, catalogue...)
	}
	l.Unread = slices.DeleteFunc(l.Unread, func(u work.Unread) bool { return u.Document })
	return l
}

// Moved reports whether an exercise was found somewhere other than in its own folder.
func (l Layout) Moved(e exercise.Exercise) bool {
	found, ok := l.Found[e.ID]
	return ok && (found.Path != e.ID || !l.isFolder)
}

// UnreadFor gives something that might be an exercise which is missing, or nil.
func (l Layout) UnreadFor(e exercise.Exercise) *work.Unread {
	for i, u := range l.Unread {
		if slices.Contains(u.Exercises, e.ID) {
			return &l.Unread[i]
		}
	}
	return nil
}

// holds reports whether there is work on e, its starter, or something unread that points to it.
func (l Layout) holds(e exercise.Exercise) bool {
	return l.Moved(e) || source.Folder(l.dir).Has(e.ID) ||
		slices.ContainsFunc(l.Unread, func(u work.Unread) bool { return !u.Vague && slices.Contains(u.Exercises, e.ID) })
}

// obstacle says what may hide work in a submission in which none was found.
func (l Layout) obstacle() string {
	switch {
	case l.problem != nil:
		return fmt.Sprintf(" (it could not be searched: %v)", l.problem)
	case len(l.Unread) > 0:
		return fmt.Sprintf(" (%q was not read: %s)", l.Unread[0].Path, l.Unread[0].Reason)
	}
	return ""
}

func (l Layout) load(ctx context.Context, s *Session, e exercise.Exercise) *Attempt {
	if u := l.UnreadFor(e); u != nil {
		why := fmt.Sprintf("%q might be it, but was not read: %s. Your solution belongs in %s/, in place of the starter", u.Path, u.Reason, e.ID)
		return &Attempt{session: s, exercise: e, problem: source.ErrMissing, absence: printable(why, maxMessage)}
	}
	if l.Moved(e) {
		return s.LoadSnapshot(ctx, l.Found[e.ID].Source, e)
	}
	if l.problem != nil && !source.Folder(l.dir).Has(e.ID) {
		return &Attempt{session: s, exercise: e, problem: source.ErrMissing, absence: printable("there are no Go files in "+e.ID+l.obstacle(), maxMessage)}
	}
	return s.Load(ctx, source.Folder(l.dir), e)
}
