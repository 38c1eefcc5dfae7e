package gradebook

import (
	"context"
	"database/sql"
)

type table struct {
	name    string
	columns []column
}

type column struct{ name, kind string }

// schema lists the tables that some migrations make, each after those that it refers to. It asks
// an empty database, since a real one also holds the queue, and on a server, whatever else.
func schema(ctx context.Context, steps []string) (tables []table, err error) {
	db, err := sql.Open("sqlite", ":memory:")
	if err != nil {
		return nil, err
	}
	defer db.Close()
	tx, err := db.BeginTx(ctx, nil)
	if err != nil {
		return nil, err
	}
	defer tx.Rollback() //nolint:errcheck // nothing is kept
	if err := upgrade(ctx, tx, 0, steps); err != nil {
		return nil, err
	}
	rows, err := tx.QueryContext(ctx, `SELECT t.name, c.name, c.type FROM sqlite_schema t, pragma_table_info(t.name) c
		WHERE t.type = 'table' ORDER BY t.rowid, c.cid`)
	if err != nil {
		return nil, err
	}
	err = Each(rows, func() error {
		var name string
		var c column
		err := rows.Scan(&name, &c.name, &c.kind)
		if len(tables) == 0 || tables[len(tables)-1].name != name {
			tables = append(tables, table{name: name})
		}
		last := &tables[len(tables)-1]
		last.columns = append(last.columns, c)
		return err
	})
	return tables, err
}
