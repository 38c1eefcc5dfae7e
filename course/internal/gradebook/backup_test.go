package gradebook_test

import (
	"database/sql"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
)

type column struct{ name, kind string }

// filled is a SQLite book with a row in every table that the file has, whatever migration made it.
// Each text is the same word, so every reference holds.
func filled(t *testing.T, word string) (book *gradebook.Book, order []string, tables map[string][]column) {
	book, tables = coursetest.Open(t, coursetest.SQLite(t)), map[string][]column{}
	rows, err := book.DB.QueryContext(t.Context(), `SELECT t.name, c.name, c.type FROM sqlite_schema t, pragma_table_info(t.name) c
		WHERE t.type = 'table' ORDER BY t.rowid, c.cid`)
	require.NoError(t, err)
	require.NoError(t, gradebook.Each(rows, func() error {
		var table string
		var c column
		err := rows.Scan(&table, &c.name, &c.kind)
		order, tables[table] = append(order, table), append(tables[table], c)
		return err
	}))
	order = slices.Compact(order)
	samples := map[string]string{"TEXT": "'" + word + "'", "BIGINT": "5000000000", "INTEGER": "7", "BOOLEAN": "TRUE", "DOUBLE PRECISION": "0.1", "BYTEA": "x'00ff'"}
	for _, table := range order[1:] {
		var values []string
		for _, c := range tables[table] {
			require.Contains(t, samples, c.kind, "%s.%s", table, c.name)
			values = append(values, samples[c.kind])
		}
		_, err := book.DB.ExecContext(t.Context(), "INSERT INTO "+table+" VALUES ("+strings.Join(values, ", ")+")")
		require.NoError(t, err, table)
	}
	return book, order, tables
}

// cells gives every column of a SQLite book, under the name table.column.
func cells(t *testing.T, db *sql.DB, tables map[string][]column) map[string]string {
	all := map[string]string{}
	for table, columns := range tables {
		for _, c := range columns {
			var text string
			require.NoError(t, db.QueryRowContext(t.Context(), fmt.Sprintf("SELECT coalesce(group_concat(quote(%s)), 'no row') FROM %s", c.name, table)).Scan(&text))
			all[table+"."+c.name] = text
		}
	}
	return all
}

func TestEveryTableSurvivesABackupAndAMove(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		book, _, tables := filled(t, "Zoë")
		first, second := coursetest.SQLite(t), coursetest.SQLite(t)
		require.NoError(t, book.Backup(t.Context(), first))
		moved, err := gradebook.Restore(t.Context(), first, address, 0)
		require.NoError(t, err)
		defer moved.Close()
		require.NoError(t, moved.Backup(t.Context(), second))

		for _, file := range []string{first, second} {
			beside, err := os.ReadDir(filepath.Dir(file))
			require.NoError(t, err)
			assert.Len(t, beside, 1, "a backup is one file, and reading it adds none")
		}
		assert.Equal(t, cells(t, book.DB, tables), cells(t, coursetest.Open(t, second).DB, tables))

		_, err = gradebook.Restore(t.Context(), first, address, 0)
		assert.ErrorContains(t, err, "only an empty database")
	})
}

// idless lists the tables that hold no id of a student or an assignment, or that Rename knows by name.
var idless = []string{
	"book", "sources", "documents", "bases", "judgings", "reports", "report_bodies", "faults", "workers", "staff_tokens", "owners", "renames",
	"github_users", "github_grants", "github_commits", "github_pushes", "github_posts",
}

func TestRenameReachesEveryTable(t *testing.T) {
	book, order, tables := filled(t, "old")
	_, err := book.DB.ExecContext(t.Context(), `UPDATE judgings SET kept = '{"old":{"a":"b"},"other":{}}'; DELETE FROM renames`)
	require.NoError(t, err)
	before := cells(t, book.DB, tables)
	require.NoError(t, book.Write(t.Context(), func(tx *gradebook.Tx) error {
		require.NoError(t, tx.Rename(t.Context(), gradebook.OfStudent, map[string]string{"old": "ada"}, "me"))
		return tx.Rename(t.Context(), gradebook.OfAssignment, map[string]string{"old": "lab"}, "me")
	}))
	after := cells(t, book.DB, tables)
	assert.Equal(t, `'{"ada":{"a":"b"},"other":{}}'`, after["judgings.kept"])
	for _, name := range slices.Sorted(maps.Keys(after)) {
		table, column, _ := strings.Cut(name, ".")
		switch {
		case strings.Contains(column, "student"):
			assert.Equal(t, "'ada'", after[name], name)
		case strings.Contains(column, "assignment"), column == "target":
			assert.Equal(t, "'lab'", after[name], name)
		case table != "renames" && table != "book" && name != "judgings.kept":
			assert.Equal(t, before[name], after[name], name)
		}
	}
	for _, table := range order {
		reached := slices.ContainsFunc(tables[table], func(c column) bool { return after[table+"."+c.name] != before[table+"."+c.name] })
		assert.True(t, reached || slices.Contains(idless, table), "name the id columns of %s student and assignment, or list it as idless", table)
	}
}

func TestIDsChangePlacesButNeverMerge(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		c := coursetest.NewClass(t, address, course)
		c.Submit("ada", dekker, "a", monday)
		c.Submit("bob", dekker, "b", tuesday)
		require.Equal(t, []string{"a1"}, history(c, "a", "b"))
		other := coursetest.Open(t, address)
		rename := func(ids map[string]string) error {
			return other.Write(t.Context(), func(tx *gradebook.Tx) error { return tx.Rename(t.Context(), gradebook.OfStudent, ids, "me") })
		}
		require.ErrorContains(t, rename(map[string]string{"bob": "ada"}), "has records already")
		require.ErrorContains(t, rename(map[string]string{"bob": "cy", "ada": "cy"}), "never merged")
		require.Equal(t, []string{"a1"}, history(c, "a", "b"))
		require.NoError(t, rename(map[string]string{"bob": "ada", "ada": "bob"}))
		assert.Equal(t, []string{"b2"}, history(c, "a", "b"), "a process that was running sees it")
	})
}

func TestABackupAmongWritersIsOfOneMoment(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		book, file := coursetest.Open(t, address), coursetest.SQLite(t)
		writer := coursetest.Open(t, address)
		var writing sync.WaitGroup
		defer writing.Wait()
		done := make(chan struct{})
		defer close(done)
		writing.Go(func() {
			for {
				select {
				case <-done:
					return
				default:
					assert.NoError(t, writer.Write(t.Context(), func(tx *gradebook.Tx) error {
						return tx.Extend(t.Context(), gradebook.Extension{Student: "ada"})
					}))
				}
			}
		})
		for range 3 {
			require.NoError(t, book.Backup(t.Context(), file))
			backup, err := gradebook.Peek(t.Context(), file)
			require.NoError(t, err)
			require.NoError(t, backup.View(t.Context(), func(l *gradebook.Ledger) error {
				assert.Len(t, l.Record("ada").Extensions, int(l.Revision()))
				return nil
			}))
			require.NoError(t, backup.Close())
		}
	})
}

func TestABackupReplacesOnlyAnEarlierOne(t *testing.T) {
	c := coursetest.NewClass(t, coursetest.SQLite(t), course)
	earlier, later, foreign, text := coursetest.SQLite(t), coursetest.SQLite(t), coursetest.SQLite(t), coursetest.SQLite(t)
	require.NoError(t, c.Book.Backup(t.Context(), earlier))
	c.Submit("ada", dekker, "a", monday)
	require.NoError(t, c.Book.Backup(t.Context(), later))
	require.NoError(t, coursetest.Open(t, foreign).Close())
	require.NoError(t, os.WriteFile(text, []byte("my thesis, all of it"), 0o600))
	old, err := gradebook.Peek(t.Context(), earlier)
	require.NoError(t, err)
	defer old.Close()
	for file, want := range map[string]string{later: "holds records", foreign: "holds records", text: "is no backup", c.Book.Address(): "in use"} {
		assert.ErrorContains(t, old.Backup(t.Context(), file), want)
	}
}

func TestAMissingOrEmptyBookIsNotMade(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		for range 2 {
			_, err := gradebook.Open(t.Context(), address)
			require.ErrorIs(t, err, gradebook.ErrMissing)
			assert.NoFileExists(t, address)
		}
	})
	empty := coursetest.SQLite(t)
	require.NoError(t, os.WriteFile(empty, nil, 0o600))
	_, err := gradebook.OpenToRead(t.Context(), empty)
	assert.ErrorContains(t, err, "it is empty")
}

func TestAReadOnlyBookIsReadAndSaysWhyItIsNotWritten(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		c := coursetest.NewClass(t, address, course)
		c.Submit("ada", dekker, "a", monday) // on SQLite, this is still in the log
		if gradebook.IsPostgres(address) {
			address += "&default_transaction_read_only=on"
		} else {
			require.NoError(t, os.Chmod(address, 0o400))
		}
		_, err := gradebook.Open(t.Context(), address)
		require.ErrorContains(t, err, "it is read-only")
		c.Book, err = gradebook.OpenToRead(t.Context(), address)
		require.NoError(t, err)
		defer c.Book.Close()
		assert.Equal(t, []string{"a1"}, history(c, "a"))
		assert.ErrorContains(t, c.Book.Write(t.Context(), nil), "it is read-only")
	})
}
