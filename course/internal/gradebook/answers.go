package gradebook

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/base64"
	"errors"
	"fmt"
)

// Answer is one version of a file with written answers, such as ANSWERS.md or a PDF.
type Answer struct {
	ID                  int64
	Student, Assignment string
	Name                string // the student's own text, and no safe path
	Document            string // the hash of its content
	Delivery
}

// DocumentHash names the content of a written answer.
func DocumentHash(content []byte) string { return fmt.Sprintf("%x", sha256.Sum256(content)) }

// Answer records a written answer, unless it is what the student had under that name at that time.
func (tx *Tx) Answer(ctx context.Context, student, assignment, name string, content []byte, d Delivery) error {
	hash, before := DocumentHash(content), ""
	// As in Submit, one that was given this very time comes first, even if that has been corrected.
	err := tx.QueryRowContext(ctx, `SELECT document FROM (
			SELECT id, document, at AS first_at, coalesce((SELECT handed_in FROM redatings WHERE subject = a.id ORDER BY id DESC LIMIT 1), at) AS at
			FROM answers a WHERE student = $1 AND assignment = $2 AND name = $3) AS dated
		WHERE at <= $4 OR first_at = $4 AND document = $5
		ORDER BY (first_at = $4 AND document = $5) DESC, at DESC, id DESC LIMIT 1`,
		student, assignment, Text(name), Seconds(d.At), hash).Scan(&before)
	if before == hash || err != nil && !errors.Is(err, sql.ErrNoRows) {
		return err
	}
	if _, err := tx.ExecContext(ctx, `INSERT INTO documents VALUES ($1, $2) ON CONFLICT DO NOTHING`, hash, base64.StdEncoding.EncodeToString(content)); err != nil {
		return err
	}
	_, err = tx.ExecContext(ctx, `INSERT INTO answers VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)`,
		tx.NextID(), student, assignment, Text(name), hash, d.Commit, Text(d.Origin), Seconds(d.At), string(d.Clock))
	return err
}

// Document gives the content of a written answer.
func (b *Book) Document(ctx context.Context, hash string) ([]byte, error) {
	var text string
	if err := b.DB.QueryRowContext(ctx, `SELECT content FROM documents WHERE hash = $1`, hash).Scan(&text); err != nil {
		return nil, fmt.Errorf("document %.12s: %w", hash, err)
	}
	return base64.StdEncoding.DecodeString(text)
}

// UnownedAnswers lists the answers that nobody is known to have written. Each is named
// by its [PlaceOf], a slash and its own name.
func (l *Ledger) UnownedAnswers() []*Answer { return l.unownedAnswers }

func (l *Ledger) addAnswer(rows *sql.Rows) error {
	var a Answer
	if err := rows.Scan(&a.ID, &a.Student, &a.Assignment, &a.Name, &a.Document, &a.Commit, &a.Origin, Time(&a.At), &a.Clock); err != nil {
		return err
	}
	if a.Student == "" {
		l.unownedAnswers = append(l.unownedAnswers, &a)
		return nil
	}
	r := l.touch(a.Student, a.ID)
	r.Answers = append(r.Answers, &a)
	return nil
}
