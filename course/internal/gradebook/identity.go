package gradebook

import (
	"context"
	"crypto/pbkdf2"
	"crypto/sha256"
	"encoding/hex"
	"strconv"
)

// Identity tells a course's gradebook, and every copy of it, from any other.
type Identity struct {
	Course   string // a digest of the seed
	Moves    int    // how often the course had moved to another database when it came to this one
	Revision int64
	Used     bool // anything has been recorded
}

// Identity gives the book's identity, which is no secret.
func (b *Book) Identity(ctx context.Context) (Identity, error) {
	// A seed has only 52 bits, so its digest is slow to make, and too short to single it out.
	digest, err := pbkdf2.Key(sha256.New, strconv.FormatUint(b.seed, 10), []byte("lockstep gradebook"), 4096, 4)
	if err != nil {
		return Identity{}, err
	}
	id := Identity{Course: hex.EncodeToString(digest)}
	err = b.DB.QueryRowContext(ctx, `SELECT moves, revision, revision > 0 OR EXISTS (SELECT 1 FROM github_repos UNION SELECT 1 FROM staff_tokens) FROM book`).
		Scan(&id.Moves, &id.Revision, &id.Used)
	return id, err
}
