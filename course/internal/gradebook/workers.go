package gradebook

import (
	"context"
	"time"
)

// Worker is a process that grades.
type Worker struct {
	Name    string
	Version string
	Slots   int
}

// now reads the database's clock, since those of the workers may disagree.
func (b *Book) now() string {
	if IsPostgres(b.address) {
		return `extract(epoch FROM now())::bigint`
	}
	return `unixepoch()`
}

// Beat says that a worker is alive.
func (b *Book) Beat(ctx context.Context, w Worker) error {
	_, err := b.DB.ExecContext(ctx, `INSERT INTO workers VALUES ($1, $2, $3, `+b.now()+`)
		ON CONFLICT (name) DO UPDATE SET seen = excluded.seen`, w.Name, w.Version, w.Slots)
	return err
}

// Leave says that a worker has stopped, and forgets those that died long ago.
func (b *Book) Leave(ctx context.Context, name string) error {
	_, err := b.DB.ExecContext(ctx, `DELETE FROM workers WHERE name = $1 OR seen < `+b.now()+` - 86400`, name)
	return err
}

// Workers lists the workers that have given a sign of life lately.
func (b *Book) Workers(ctx context.Context, within time.Duration) (workers []Worker, err error) {
	rows, err := b.DB.QueryContext(ctx, `SELECT name, version, slots FROM workers WHERE seen >= `+b.now()+` - $1 ORDER BY name`, int64(within.Seconds()))
	if err != nil {
		return nil, err
	}
	err = Each(rows, func() error {
		var w Worker
		err := rows.Scan(&w.Name, &w.Version, &w.Slots)
		workers = append(workers, w)
		return err
	})
	return workers, err
}
