// Package home ties a course's folder to its one gradebook, by a note in the folder. It tells a
// copy of that gradebook from another course's, and from the one that a move has left behind.
package home

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/pelletier/go-toml/v2"

	"lockstep/course/internal/gradebook"
)

// File is the name of the note.
const File = "gradebook.id"

// Variable names the gradebook, and keeps a password off the command line and out of the course file.
const Variable = "LOCKSTEP_DATABASE"

// ErrForeign says that a gradebook is not the one of the course.
var ErrForeign = errors.New("is not this course's")

const heading = "# Says which gradebook is this course's own. Keep it with the course; it holds no secret.\n"

type note struct {
	Course  string `toml:"course"`
	Moves   int    `toml:"moves"`
	Address string `toml:"address"` // where it was when this was written; without a password
}

// readNote gives nil if the course has none.
func readNote(dir string) (*note, error) {
	file := filepath.Join(dir, File)
	text, err := os.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	var n note
	if toml.Unmarshal(bytes.TrimPrefix(text, []byte("\uFEFF")), &n) != nil || n.Course == "" {
		return nil, fmt.Errorf("%s is damaged; delete it, and the next gradebook that is opened becomes the course's own", file)
	}
	return &n, nil
}

// writeNote replaces the note in one step, since other commands may be reading it.
func writeNote(dir, address string, id gradebook.Identity) error {
	text, err := toml.Marshal(note{id.Course, id.Moves, short(dir, address)})
	if err != nil {
		return err
	}
	file := filepath.Join(dir, File)
	temp := fmt.Sprint(file, "-", os.Getpid())
	defer os.Remove(temp)
	if err := os.WriteFile(temp, append([]byte(heading), text...), 0o644); err != nil {
		return err
	}
	return os.Rename(temp, file)
}

// short gives an address as a note has it: from the course's folder if it lies there, so that the folder may move.
func short(dir, address string) string {
	if gradebook.IsPostgres(address) {
		return gradebook.Redact(address)
	}
	dir, _ = filepath.Abs(dir)
	address, _ = filepath.Abs(address)
	if inside, err := filepath.Rel(dir, address); err == nil && filepath.IsLocal(inside) {
		return filepath.ToSlash(inside)
	}
	return address
}

func (n *note) elsewhere() string {
	return fmt.Sprintf("The course's gradebook was last at %s; name it in $%s or with --database", n.Address, Variable)
}

func (n *note) admit(dir, address string, id gradebook.Identity) error {
	what, remedy := "", n.elsewhere()
	switch {
	case id.Course != n.Course:
	case id.Moves < n.Moves:
		what = " any more: it is left over from before the course moved to another database"
	default:
		return nil
	}
	if n.Address == short(dir, address) {
		remedy = "It has taken the place of the course's own; put that back"
	}
	return fmt.Errorf("gradebook %s %w%s. %s.\nTo make this one the course's own after all, delete %s",
		gradebook.Redact(address), ErrForeign, what, remedy, filepath.Join(dir, File))
}

// Opener is [gradebook.Open] or [gradebook.OpenToRead].
type Opener func(ctx context.Context, address string) (*gradebook.Book, error)

// Open opens the gradebook at an address if it is that of the course in dir.
func Open(ctx context.Context, dir, address string, open Opener) (*gradebook.Book, error) {
	book, err := open(ctx, address)
	if errors.Is(err, gradebook.ErrMissing) {
		return nil, explainMissing(dir, address, err)
	} else if err != nil {
		return nil, err
	}
	if err := Check(ctx, dir, book); err != nil {
		return nil, errors.Join(err, book.Close())
	}
	return book, nil
}

func explainMissing(dir, address string, err error) error {
	n, _ := readNote(dir)
	if n != nil && n.Address != short(dir, address) {
		return fmt.Errorf("%w. %s.\nTo move the course here, run `lockstep init %s` with the new address, and with --from BACKUP if it has records", err, n.elsewhere(), dir)
	}
	return fmt.Errorf("%w. If the course's is elsewhere, name it in $%s or with --database.\n"+
		"`lockstep init %s --from BACKUP` restores one, and `lockstep init %[3]s` makes an empty one", err, Variable, dir)
}

// Check refuses a gradebook that is not that of the course in dir. A course without a note adopts it,
// unless it is an unused file.
func Check(ctx context.Context, dir string, book *gradebook.Book) error {
	n, err := readNote(dir)
	if err != nil {
		return err
	}
	id, err := book.Identity(ctx)
	switch {
	case err != nil:
		return err
	case n != nil:
		return n.admit(dir, book.Address(), id)
	case !id.Used && !gradebook.IsPostgres(book.Address()): // the first release left such a file in every course, wherever its records went
		return fmt.Errorf("gradebook %s is empty, and there is no %s to say that it is this course's. If the course's is elsewhere, "+
			"name it in $%s or with --database.\nIf this is the one, run `lockstep init %s`", book, File, Variable, dir)
	case !book.ReadOnly():
		_ = writeNote(dir, book.Address(), id) // the folder may be read-only, and the next command tries again
	}
	return nil
}
