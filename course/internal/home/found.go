package home

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"lockstep/course/internal/gradebook"
)

// Site says where a course is to get a gradebook.
type Site struct {
	Dir     string
	Address string
	Usual   string // the address that the course file gives
	Backup  string // the file to fill it from; optional
}

// Found gives a course a gradebook, unless it is there already. It leaves behind none that holds
// records which the new one lacks.
func (s Site) Found(ctx context.Context) (changed bool, err error) {
	n, err := readNote(s.Dir)
	if err != nil {
		return false, err
	}
	there, err := identify(ctx, s.Address)
	switch {
	case err == nil && s.Backup == "":
		return s.adopt(n, there)
	case err == nil:
		return false, fmt.Errorf("%s holds a gradebook, and a backup fills only an empty database; move it away, or name another with --database", gradebook.Redact(s.Address))
	case !errors.Is(err, gradebook.ErrMissing):
		return false, err
	}
	var coming gradebook.Identity
	if s.Backup != "" {
		if coming, err = identify(ctx, s.Backup); err != nil {
			return false, fmt.Errorf("--from: %w", err)
		}
	}
	if err := s.checkLeftBehind(ctx, n, coming); err != nil {
		return false, err
	}
	book, err := s.fill(ctx, n, coming)
	if err != nil {
		return false, err
	}
	id, err := book.Identity(ctx)
	if err = errors.Join(err, book.Close()); err != nil {
		return false, err
	}
	return true, writeNote(s.Dir, s.Address, id)
}

func identify(ctx context.Context, address string) (gradebook.Identity, error) {
	book, err := gradebook.Peek(ctx, address)
	if err != nil {
		return gradebook.Identity{}, err
	}
	defer book.Close()
	return book.Identity(ctx)
}

// adopt takes a gradebook that is there, as after an init that was cut short.
func (s Site) adopt(n *note, id gradebook.Identity) (adopted bool, err error) {
	switch {
	case n != nil && id.Course == n.Course && id.Moves > n.Moves:
	case n != nil:
		return false, n.admit(s.Dir, s.Address, id)
	case id.Used && short(s.Dir, s.Address) != short(s.Dir, s.Usual):
		return false, fmt.Errorf("%s holds the gradebook of a course already; name an empty database, or unset $%s", gradebook.Redact(s.Address), Variable)
	}
	return true, writeNote(s.Dir, s.Address, id)
}

func (s Site) checkLeftBehind(ctx context.Context, n *note, coming gradebook.Identity) error {
	const move = "To move the course, run `lockstep backup FILE` on that one, and give init --from FILE"
	earlier := s.Usual
	switch {
	case n == nil:
	case n.Address == short(s.Dir, s.Address):
		return nil
	case gradebook.IsPostgres(n.Address): // a note has no password, so there is no looking
		if coming.Course == n.Course {
			return nil
		}
		return fmt.Errorf("the course has a gradebook, at %s. %s; to start afresh, delete %s", n.Address, move, filepath.Join(s.Dir, File))
	case filepath.IsAbs(n.Address):
		earlier = n.Address
	default:
		earlier = filepath.Join(s.Dir, n.Address)
	}
	switch id, err := identify(ctx, earlier); {
	case errors.Is(err, gradebook.ErrMissing):
	case err != nil:
		return fmt.Errorf("%w; if it is lost, move it away", err)
	case id.Used && (id.Course != coming.Course || id.Revision > coming.Revision):
		return fmt.Errorf("the course's gradebook, %s, holds records that the new one would lack. %s", gradebook.Redact(earlier), move)
	}
	return nil
}

func (s Site) fill(ctx context.Context, n *note, coming gradebook.Identity) (*gradebook.Book, error) {
	if s.Backup == "" {
		return gradebook.Create(ctx, s.Address)
	}
	moves := coming.Moves + 1
	if n != nil && n.Course == coming.Course {
		moves = max(coming.Moves, n.Moves)
		if n.Address != short(s.Dir, s.Address) || gradebook.IsPostgres(s.Address) { // a file in its old place leaves nothing behind
			moves++
		}
	}
	return gradebook.Restore(ctx, s.Backup, s.Address, moves)
}
