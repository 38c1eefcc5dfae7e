// Package coursetest gives tests gradebooks, courses and made-up verdicts.
package coursetest

import (
	"context"
	"crypto/rand"
	"database/sql"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"lockstep/course/internal/gradebook"
)

const postgresVariable = "LOCKSTEP_TEST_POSTGRES"

// OnBoth runs a test on an empty database of each kind.
func OnBoth(t *testing.T, test func(t *testing.T, address string)) {
	t.Helper()
	t.Run("sqlite", func(t *testing.T) { test(t, SQLite(t)) })
	t.Run("postgres", func(t *testing.T) { test(t, Postgres(t)) })
}

// SQLite gives the address of a gradebook that does not exist yet.
func SQLite(t testing.TB) string { return filepath.Join(t.TempDir(), "gradebook.db") }

// Postgres gives the address of an empty schema on the server for tests.
func Postgres(t testing.TB) string {
	t.Helper()
	server := os.Getenv(postgresVariable)
	if server == "" {
		require.Empty(t, os.Getenv("CI"), "CI must start PostgreSQL and set "+postgresVariable)
		t.Skip("set " + postgresVariable + " to a postgres:// address to run this")
	}
	db, err := sql.Open("pgx", server)
	require.NoError(t, err)
	schema := "test_" + strings.ToLower(rand.Text()[:10])
	_, err = db.ExecContext(t.Context(), "CREATE SCHEMA "+schema)
	require.NoError(t, err)
	t.Cleanup(func() {
		_, _ = db.ExecContext(context.Background(), "DROP SCHEMA "+schema+" CASCADE")
		db.Close()
	})
	address, err := url.Parse(server)
	require.NoError(t, err)
	query := address.Query()
	query.Set("search_path", schema)
	address.RawQuery = query.Encode()
	return address.String()
}

// Open opens or makes a gradebook until the test ends.
func Open(t testing.TB, address string) *gradebook.Book {
	t.Helper()
	book, err := gradebook.Create(t.Context(), address)
	require.NoError(t, err)
	t.Cleanup(func() { book.Close() })
	return book
}
