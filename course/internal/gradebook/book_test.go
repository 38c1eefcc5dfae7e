package gradebook_test

import (
	"crypto/sha256"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lockstep/course/internal/coursetest"
	"lockstep/course/internal/gradebook"
	"lockstep/internal/exercise"
)

const (
	course   = "[[assignment]]\nid = 'mutex'\n"
	dekker   = "mutex/dekker"
	monday   = "2027-03-01 12:00"
	tuesday  = "2027-03-02 12:00"
	thursday = "2027-03-04 12:00"
)

func history(c *coursetest.Class, texts ...string) (all []string) {
	c.View(func(l *gradebook.Ledger) {
		for _, s := range l.Record("ada").Submissions[dekker] {
			i := slices.IndexFunc(texts, func(text string) bool { return coursetest.Source(text).Hash() == s.Source })
			all = append(all, fmt.Sprint(texts[i], s.At.UTC().Day()))
		}
	})
	return all
}

func TestOnlyAChangeIsASubmission(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		c := coursetest.NewClass(t, address, course)
		for range 2 { // taking the same pushes again adds nothing, even within one second
			c.Submit("ada", dekker, "a", monday)
			c.Submit("ada", dekker, "b", monday)
			c.Submit("ada", dekker, "b", tuesday)
			c.Submit("ada", dekker, "a", thursday)
			assert.Equal(t, []string{"a1", "b1", "a4"}, history(c, "a", "b"))
		}
		c.Submit("ada", dekker, "c", tuesday)
		assert.Equal(t, []string{"a1", "b1", "c2", "a4"}, history(c, "a", "b", "c"), "in order of time, not of arrival")
	})
}

func TestSourceAndTextSurviveAnyBytes(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		c := coursetest.NewClass(t, address, course)
		const odd = "nul \x00, broken \xff, quote '"
		c.Submit("ada", dekker, odd, monday)
		c.Write(func(tx *gradebook.Tx) error { return tx.Fault(t.Context(), c.Task(dekker, odd, 0), odd) })
		source, err := c.Book.Source(t.Context(), coursetest.Source(odd).Hash())
		require.NoError(t, err)
		assert.Equal(t, coursetest.Source(odd), source)
		assert.Equal(t, "nul \uFFFD, broken \uFFFD, quote '", c.Term("ada").Assignments[0].Exercise(dekker).Fault().Reason)
	})
}

func TestTheFirstReportStands(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		c := coursetest.NewClass(t, address, course)
		c.Submit("ada", dekker, "a", monday)
		c.Grade(dekker, "a", exercise.Schedules)
		c.Grade(dekker, "a", "")
		counted := c.Term("ada").Assignments[0].Exercise(dekker).Counted
		assert.Equal(t, 2.0, counted.Score)
		result, err := c.Book.Result(t.Context(), counted.Report, c.Exercise(dekker))
		require.NoError(t, err)
		assert.Equal(t, "At length.", result.Checks[3].Finding.Message)
		c.View(func(l *gradebook.Ledger) { assert.Equal(t, 1, l.Filed()) })
	})
}

func TestAFailedWriteLeavesNothing(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		c := coursetest.NewClass(t, address, course)
		require.Error(t, c.Book.Write(t.Context(), func(tx *gradebook.Tx) error {
			return errors.Join(tx.Override(t.Context(), gradebook.Override{Student: "ada"}), os.ErrClosed)
		}))
		c.View(func(l *gradebook.Ledger) { assert.Empty(t, l.Students()) })
	})
}

func TestManyOpenWriteAndReadAtOnce(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		const books, writes = 4, 15
		seeds := make([]uint64, books)
		var writers sync.WaitGroup
		for i := range books {
			writers.Go(func() {
				book, err := gradebook.Create(t.Context(), address)
				if !assert.NoError(t, err) {
					return
				}
				defer book.Close()
				seeds[i] = book.Seed()
				for n := range writes {
					assert.NoError(t, book.Write(t.Context(), func(tx *gradebook.Tx) error {
						return tx.Extend(t.Context(), gradebook.Extension{Student: "ada", Days: n})
					}))
					assert.NoError(t, book.View(t.Context(), func(l *gradebook.Ledger) error {
						assert.Len(t, l.Record("ada").Extensions, int(l.Revision()), "a view misses and repeats no row")
						return nil
					}))
				}
			})
		}
		writers.Wait()
		assert.Len(t, slices.Compact(seeds), 1)
		assert.NotEqual(t, seeds[0], coursetest.Open(t, coursetest.SQLite(t)).Seed())
	})
}

func TestEverySchemaUpgradesWithItsData(t *testing.T) {
	steps := gradebook.Migrations()
	for version := 1; version <= len(steps); version++ {
		coursetest.OnBoth(t, func(t *testing.T, address string) {
			old, err := gradebook.OpenWith(t.Context(), address, steps[:version])
			require.NoError(t, err)
			require.NoError(t, old.Write(t.Context(), func(tx *gradebook.Tx) error {
				require.NoError(t, tx.Keep(t.Context(), coursetest.Source("a")))
				_, err := tx.ExecContext(t.Context(), `INSERT INTO submissions VALUES ($1, 'ada', $2, $3, '', '', 86400, 'push', 0)`,
					tx.NextID(), dekker, coursetest.Source("a").Hash())
				return err
			}))
			require.NoError(t, old.Close())

			_, err = gradebook.OpenWith(t.Context(), address, append(slices.Clone(steps), "DROP TABLE submissions", "nonsense"))
			require.ErrorContains(t, err, "upgrading to schema", "and an upgrade that fails is undone")

			c := coursetest.NewClass(t, address, course)
			assert.Equal(t, []string{"a2"}, history(c, "a"))
			assert.Equal(t, old.Seed(), c.Book.Seed())
		})
	}
}

func TestANewerBookIsRefusedAndLeftAlone(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		newer := append(gradebook.Migrations(), "CREATE TABLE later (x TEXT)")
		book, err := gradebook.OpenWith(t.Context(), address, newer)
		require.NoError(t, err)
		require.NoError(t, book.Close())
		before, _ := os.ReadFile(address)

		_, err = gradebook.Open(t.Context(), address)
		require.ErrorContains(t, err, "newer Lockstep")
		after, _ := os.ReadFile(address)
		assert.Equal(t, before, after)
		book, err = gradebook.OpenWith(t.Context(), address, newer)
		require.NoError(t, err)
		require.NoError(t, book.Close())
	})
}

func TestWhatIsNoGradebookIsRefused(t *testing.T) {
	text, other := coursetest.SQLite(t), coursetest.SQLite(t)
	require.NoError(t, os.WriteFile(text, []byte("id,name\n1,Ada\n"), 0o600))
	db, err := sql.Open("sqlite", other)
	require.NoError(t, err)
	_, err = db.ExecContext(t.Context(), "CREATE TABLE photos (x)")
	require.NoError(t, errors.Join(err, db.Close()))

	for address, want := range map[string]string{text: "not a database", other: "not a gradebook", "mysql://u:secret@127.0.0.1/x": "postgres://"} {
		_, err := gradebook.Open(t.Context(), address)
		require.ErrorContains(t, err, want)
		assert.NotContains(t, err.Error(), "secret")
	}
}

func TestOnlyItsOwnerMayReadTheFile(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("files have no such bits")
	}
	address := t.TempDir() + "/an odd?name #1%.db"
	coursetest.NewClass(t, address, course)
	for _, name := range []string{address, address + "-wal"} {
		info, err := os.Stat(name)
		require.NoError(t, err)
		assert.Equal(t, os.FileMode(0o600), info.Mode().Perm())
	}
}

func TestStaffTokens(t *testing.T) {
	coursetest.OnBoth(t, func(t *testing.T, address string) {
		book := coursetest.Open(t, address)
		token, err := book.AddToken(t.Context(), "grace")
		require.NoError(t, err)
		holder, err := book.TokenHolder(t.Context(), token)
		require.NoError(t, err)
		assert.Equal(t, "grace", holder)
		listed, err := book.Tokens(t.Context())
		require.NoError(t, err)
		assert.Len(t, listed, 1)

		require.NoError(t, book.RevokeToken(t.Context(), "grace"))
		holder, err = book.TokenHolder(t.Context(), token)
		require.NoError(t, err)
		assert.Empty(t, holder)
	})
}

// If a release hashed source differently, unchanged work would be new to it, and so late.
func TestTheHashOfSourceNeverChanges(t *testing.T) {
	stored := `{"files":{"a.go":"cGFja2FnZSBh"}}`
	assert.Equal(t, fmt.Sprintf("%x", sha256.Sum256([]byte(stored))), coursetest.Source("package a").Hash())
}
