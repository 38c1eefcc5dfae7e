package gradebook

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
)

// Kind is a kind of id that records hang on.
type Kind string

// The kinds.
const (
	OfStudent    Kind = "student"
	OfAssignment Kind = "assignment"
)

// idColumns names the columns that hold such ids, in whatever table. A new table follows suit.
var idColumns = map[Kind][]string{OfStudent: {"student"}, OfAssignment: {"assignment", "target"}}

// Traits are what a student or an assignment is known by, beside the id.
type Traits struct {
	Name      string   `json:"name,omitempty"`
	Email     string   `json:"email,omitempty"`
	Login     string   `json:"login,omitempty"`
	GitHub    string   `json:"github,omitempty"`
	Canvas    string   `json:"canvas,omitempty"`
	Repo      string   `json:"repo,omitempty"`
	Exercises []string `json:"exercises,omitempty"`
}

// Owner is what the book knows of an id.
type Owner struct {
	Traits
	Seen    bool // the course has had the id, with these traits
	Records bool // something is recorded under it
	Kept    bool // staff have said that its records stay, whoever it resembles
}

// Owners gives every id of a kind that has records or has been seen.
func (b *Book) Owners(ctx context.Context, kind Kind) (map[string]Owner, error) {
	holders, err := idHolders(ctx, kind)
	if err != nil {
		return nil, err
	}
	queries := []string{`SELECT name, traits, kept FROM owners WHERE kind = $1`}
	for _, h := range holders {
		if h.table == "placements" { // merely opening a course makes those
			continue
		}
		queries = append(queries, fmt.Sprintf(`SELECT DISTINCT %s, '', FALSE FROM %s WHERE %[1]s <> ''`, h.column, h.table))
	}
	rows, err := b.DB.QueryContext(ctx, strings.Join(queries, " UNION ALL "), string(kind))
	if err != nil {
		return nil, err
	}
	owners := map[string]Owner{}
	return owners, Each(rows, func() error {
		var id, traits string
		var kept bool
		err := rows.Scan(&id, &traits, &kept)
		if IsTeam(id) {
			return err
		}
		o := owners[id]
		if traits == "" {
			o.Records = true
		} else if o.Seen, o.Kept = true, kept; err == nil {
			err = json.Unmarshal([]byte(traits), &o.Traits)
		}
		owners[id] = o
		return err
	})
}

// idHolder is a column that holds ids, in the rows that meet a condition.
type idHolder struct{ table, column, rows string }

func idHolders(ctx context.Context, kind Kind) (holders []idHolder, err error) {
	tables, err := schema(ctx, migrations())
	for _, t := range tables {
		for _, c := range t.columns {
			if slices.Contains(idColumns[kind], c.name) {
				holders = append(holders, idHolder{t.name, c.name, "TRUE"})
			}
		}
	}
	return holders, err
}

// Remember records what an id stands for.
func (tx *Tx) Remember(ctx context.Context, kind Kind, id string, t Traits, kept bool) error {
	text, err := json.Marshal(t)
	if err == nil {
		_, err = tx.ExecContext(ctx, `INSERT INTO owners VALUES ($1, $2, $3, $4) ON CONFLICT (kind, name) DO UPDATE SET traits = $3, kept = $4`,
			string(kind), id, string(text), kept)
	}
	return err
}

// Forget drops what an id stood for.
func (tx *Tx) Forget(ctx context.Context, kind Kind, id string) error {
	_, err := tx.ExecContext(ctx, `DELETE FROM owners WHERE kind = $1 AND name = $2`, string(kind), id)
	return err
}

// Rename carries all records over from each old id to its new one, at once, so two ids may change
// places. No new id may have records that stay.
func (tx *Tx) Rename(ctx context.Context, kind Kind, ids map[string]string, who string) error {
	holders, err := idHolders(ctx, kind)
	if err != nil {
		return err
	}
	start, taken := tx.revision, map[string]bool{}
	for _, old := range slices.Sorted(maps.Keys(ids)) {
		if taken[ids[old]] {
			return errMerge(kind, ids[old])
		}
		taken[ids[old]] = true
		if _, err := tx.ExecContext(ctx, `INSERT INTO renames VALUES ($1, $2, $3, $4, $5, $6)`,
			tx.NextID(), string(kind), old, ids[old], Text(who), time.Now().Unix()); err != nil {
			return err
		}
	}
	// The new ids may have been placed already, which is no record of their own.
	if _, err := tx.ExecContext(ctx, `DELETE FROM placements WHERE who = '' AND `+string(kind)+` IN
		(SELECT new_name FROM renames WHERE id > $1 EXCEPT SELECT old_name FROM renames WHERE id > $1)`, start); err != nil {
		return err
	}
	for _, h := range holders {
		if err := h.rename(ctx, tx, kind, start); err != nil {
			return err
		}
	}
	if _, err := tx.ExecContext(ctx, `DELETE FROM owners WHERE kind = $1 AND name IN
		(SELECT new_name FROM renames WHERE id > $2 EXCEPT SELECT old_name FROM renames WHERE id > $2)`, string(kind), start); err != nil {
		return err
	}
	if err := (idHolder{"owners", "name", "t.kind = '" + string(kind) + "'"}).rename(ctx, tx, kind, start); err != nil || kind != OfStudent {
		return err
	}
	return tx.renameKept(ctx, ids)
}

func errMerge(kind Kind, id string) error {
	return fmt.Errorf("the %s %s has records already, and those of two ids are never merged; rename them to an unused id first", kind, id)
}

// rename applies the renames that came after a revision.
func (h idHolder) rename(ctx context.Context, tx *Tx, kind Kind, after int64) error {
	const aside = "\n" // begins no id; a key must be unique after each row
	statement := strings.NewReplacer("TABLE", h.table+" AS t", "COLUMN", h.column, "ROWS", h.rows).Replace
	if _, err := tx.ExecContext(ctx, statement(`UPDATE TABLE SET COLUMN = $1 || r.new_name FROM renames r
		WHERE r.id > $2 AND r.old_name = t.COLUMN AND ROWS`), aside, after); err != nil {
		return err
	}
	var taken sql.NullString
	if err := tx.QueryRowContext(ctx, statement(`SELECT min(COLUMN) FROM TABLE
		WHERE ROWS AND COLUMN IN (SELECT new_name FROM renames WHERE id > $1)`), after).Scan(&taken); err != nil {
		return err
	} else if taken.Valid {
		return errMerge(kind, taken.String)
	}
	_, err := tx.ExecContext(ctx, statement(`UPDATE TABLE SET COLUMN = substr(COLUMN, 2) WHERE substr(COLUMN, 1, 1) = $1`), aside)
	return err
}

// renameKept reaches the one place where ids lie inside a value.
func (tx *Tx) renameKept(ctx context.Context, ids map[string]string) error {
	rows, err := tx.QueryContext(ctx, `SELECT id, kept FROM judgings WHERE kept <> 'null'`)
	if err != nil {
		return err
	}
	texts := map[int64][]byte{}
	err = Each(rows, func() (err error) {
		var id int64
		var text []byte
		var kept map[string]json.RawMessage
		if err := rows.Scan(&id, &text); err != nil {
			return err
		}
		if err := json.Unmarshal(text, &kept); err != nil {
			return err
		}
		renamed := map[string]json.RawMessage{}
		for student, sources := range kept {
			renamed[cmp.Or(ids[student], student)] = sources
		}
		texts[id], err = json.Marshal(renamed)
		return err
	})
	for id, text := range texts {
		if err == nil {
			_, err = tx.ExecContext(ctx, `UPDATE judgings SET kept = $1 WHERE id = $2`, string(text), id)
		}
	}
	return err
}
