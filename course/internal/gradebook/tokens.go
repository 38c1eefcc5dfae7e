package gradebook

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"database/sql"
	"errors"
	"fmt"
	"regexp"
	"time"
)

// StaffToken says that a member of staff has a token for the dashboard. The book keeps only its hash.
type StaffToken struct {
	Name    string
	Created time.Time
}

var staffName = regexp.MustCompile(`^[\pL\pN][\pL\pM\pN ._@'-]{0,63}$`)

// A token has 128 random bits, so a fast hash without salt is enough.
func tokenHash(token string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(token))) }

// AddToken makes a token for a member of staff who has none. It cannot be read again.
func (b *Book) AddToken(ctx context.Context, name string) (token string, err error) {
	if !staffName.MatchString(name) {
		return "", fmt.Errorf("%q cannot name a member of staff; use a name, a login or an email address of at most 64 characters", name)
	}
	token = "lks_" + rand.Text()
	err = b.DB.QueryRowContext(ctx, `INSERT INTO staff_tokens VALUES ($1, $2, $3) ON CONFLICT DO NOTHING RETURNING name`,
		name, tokenHash(token), time.Now().Unix()).Scan(&name)
	if errors.Is(err, sql.ErrNoRows) {
		return "", fmt.Errorf("%s has a token already; to replace it, revoke it first", name)
	}
	return token, err
}

// RevokeToken ends a member of staff's access.
func (b *Book) RevokeToken(ctx context.Context, name string) error {
	err := b.DB.QueryRowContext(ctx, `DELETE FROM staff_tokens WHERE name = $1 RETURNING name`, Text(name)).Scan(&name)
	if errors.Is(err, sql.ErrNoRows) {
		return fmt.Errorf("%q has no token; `lockstep token list` shows who has one", name)
	}
	return err
}

// Tokens lists who has a token, by name.
func (b *Book) Tokens(ctx context.Context) (tokens []StaffToken, err error) {
	rows, err := b.DB.QueryContext(ctx, `SELECT name, created FROM staff_tokens ORDER BY name`)
	if err != nil {
		return nil, err
	}
	err = Each(rows, func() error {
		tokens = append(tokens, StaffToken{})
		last := &tokens[len(tokens)-1]
		return rows.Scan(&last.Name, Time(&last.Created))
	})
	return tokens, err
}

// TokenHolder gives the name that a token belongs to, or "" if it is not in force.
func (b *Book) TokenHolder(ctx context.Context, token string) (name string, err error) {
	err = b.DB.QueryRowContext(ctx, `SELECT name FROM staff_tokens WHERE hash = $1`, tokenHash(token)).Scan(&name)
	if errors.Is(err, sql.ErrNoRows) {
		return "", nil
	}
	return name, err
}
