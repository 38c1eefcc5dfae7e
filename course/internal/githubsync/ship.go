package githubsync

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"time"

	"lockstep/course/internal/git"
	"lockstep/course/internal/githubapi"
	"lockstep/course/internal/gradebook"
	"lockstep/course/internal/handout"
	"lockstep/course/internal/scoring"
)

const (
	shipTries = 5
	// maxHandedOut is more than any file of a handout, so a larger one has been changed.
	maxHandedOut = 1 << 20
)

var errNotNow = errors.New("the files were left as they are, since a due date is near; update them with --yes")

// ship commits what has changed in the handout. It never forces: if the student pushes meanwhile,
// it starts again from their commit.
func (p *Publisher) ship(ctx context.Context, student string, files handout.Files, repo githubapi.Repo, o *Outcome) (err error) {
	switch {
	case files == nil:
		return nil
	case repo.ID == 0:
		o.did("hand out the files")
		return nil
	}
	for try := range shipTries {
		err = p.shipOnce(ctx, student, files, repo, o)
		if err == nil || Halts(ctx, err) || errors.Is(err, errNotNow) || errors.Is(err, git.ErrTooLarge) {
			return err
		}
		if err := p.Hub.Clock.Sleep(ctx, time.Duration(try)*time.Second); err != nil {
			return err
		}
	}
	return fmt.Errorf("cannot update the files: %w", err)
}

func (p *Publisher) shipOnce(ctx context.Context, student string, files handout.Files, repo githubapi.Repo, o *Outcome) error {
	remote, err := p.remote(ctx, repo)
	if err != nil {
		return err
	}
	clone, err := git.Init(ctx, remote)
	if err != nil {
		return err
	}
	defer clone.Close()
	tip, err := remote.Tip(ctx, repo.Ref())
	if err != nil {
		return err
	}
	present, err := readTree(ctx, clone, tip, files)
	if err != nil {
		return err
	}
	change, summary, kept := present.update(files)
	if summary == "" {
		return nil
	}
	if tip != "" {
		if err := p.askIfDueSoon(ctx, student, o); err != nil {
			return err
		}
	}
	if change.Parent, change.At = tip, p.Hub.Clock.Now(); !p.DryRun {
		if err := p.push(ctx, clone, repo, change); err != nil {
			return err
		}
	}
	if o.did("%s", summary); len(kept) > 0 {
		o.Notes = append(o.Notes, "not updated, since the student has changed them: "+strings.Join(kept, ", "))
	}
	return nil
}

func (p *Publisher) push(ctx context.Context, clone *git.Repo, repo githubapi.Repo, change git.Change) error {
	commit, err := clone.Commit(ctx, change)
	if err != nil {
		return err
	}
	// It is noted first, so that it is never seen on GitHub and taken for the student's.
	if err := p.exec(ctx, `INSERT INTO github_commits VALUES ($1, $2, $3) ON CONFLICT DO NOTHING`, repo.ID, commit, change.Parent); err != nil {
		return err
	}
	return clone.Push(ctx, commit, repo.Ref())
}

// askIfDueSoon asks once in a run. A dry run only says that it would.
func (p *Publisher) askIfDueSoon(ctx context.Context, student string, o *Outcome) error {
	var near string
	err := p.Book.View(ctx, func(l *gradebook.Ledger) error {
		for a := range p.fetchesOf(l, student) {
			window := scoring.DatesOf(p.Course, l, anyMember(l, student), a).Window
			if !window.Deadline.IsZero() && window.Deadline.Sub(p.Hub.Clock.Now()).Abs() <= 24*time.Hour+a.Grace {
				near = a.ID
			}
		}
		return nil
	})
	switch {
	case err != nil || near == "":
		return err
	case p.DryRun:
		o.Notes = append(o.Notes, "it is within a day of when "+near+" is due, so publish would ask first")
		return nil
	case p.confirmed == nil:
		p.confirmed = new(p.Confirm(near))
	}
	if !*p.confirmed {
		return errNotNow
	}
	return nil
}

// tree is a student's commit, with the text of the files that an update has to compare.
type tree struct {
	blobs   map[string]string // by path
	folders map[string]bool
	texts   map[string][]byte
}

func readTree(ctx context.Context, clone *git.Repo, commit string, files handout.Files) (tree, error) {
	t := tree{map[string]string{}, map[string]bool{}, map[string][]byte{}}
	if commit == "" {
		return t, nil
	}
	if err := clone.Fetch(ctx, commit); err != nil {
		return t, err
	}
	entries, err := clone.Files(ctx, commit)
	if err != nil {
		return t, err
	}
	var compared []git.Entry
	for _, e := range entries {
		if e.Submodule {
			continue
		}
		t.blobs[e.Path] = e.Blob
		for dir := path.Dir(e.Path); !t.folders[dir]; dir = path.Dir(dir) {
			t.folders[dir] = true
		}
		_, handedOut := files[e.Path]
		if (handedOut && !inChecker(e.Path) || e.Path == handout.Manifest || e.Path == handout.Workflow) && e.Size <= maxHandedOut {
			compared = append(compared, e)
		}
	}
	texts, err := clone.Read(ctx, compared)
	for i, text := range texts {
		t.texts[compared[i].Path] = text
	}
	return t, err
}

func inChecker(name string) bool { return strings.HasPrefix(name+"/", handout.Checker+"/") }

// read gives a file's text. Anything else of the student's that is in its way reads as a change.
func (t tree) read(name string) ([]byte, error) {
	if text, ok := t.texts[name]; ok {
		return text, nil
	}
	blocked := t.folders[name]
	for part := name; part != "."; part = path.Dir(part) {
		blocked = blocked || t.blobs[part] != ""
	}
	if blocked {
		return []byte{0}, nil
	}
	return nil, fs.ErrNotExist
}

// update gives the change that brings t up to date, and says what it does: nothing, if t is so already.
func (t tree) update(files handout.Files) (change git.Change, summary string, kept []string) {
	u := files.Over(t.read)
	// A starter that came back could clash with the file that took its place.
	for _, name := range u.Deleted {
		delete(u.Write, name)
	}
	changed := map[string]bool{} // by top folder
	note := func(name string) { changed[strings.Split(name, "/")[0]] = true }
	for name, text := range u.Write {
		if t.blobs[name] != git.BlobName(text) {
			note(name)
		} else if !inChecker(name) {
			delete(u.Write, name) // it keeps its mode
		}
	}
	for name := range t.blobs {
		if _, stays := u.Write[name]; inChecker(name) && !stays || slices.Contains(u.Remove, name) {
			note(name)
		}
	}
	switch {
	case len(t.blobs) == 0:
		summary = "hand out the files"
	case len(changed) > 0:
		summary = "update " + strings.Join(slices.Sorted(maps.Keys(changed)), ", ")
	default:
		return git.Change{}, "", nil
	}
	// Minutes are scarce, and a handout has nothing for the workflow to check.
	message := "Lockstep: " + summary + "\n\nThis is from the course staff, and is not a submission.\n\n[skip ci]\n"
	return git.Change{Message: message, Remove: append(u.Remove, handout.Checker), Write: u.Write}, summary, u.Revised
}
