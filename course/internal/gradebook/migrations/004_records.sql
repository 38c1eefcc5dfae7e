-- How often the course has moved to another database. One with fewer moves was left behind.
ALTER TABLE book ADD COLUMN moves INTEGER NOT NULL DEFAULT 0;

-- What the target was worth. It is null in older rows until their course is next opened.
ALTER TABLE overrides ADD COLUMN out_of DOUBLE PRECISION;

-- The totals that export --final has given.
CREATE TABLE finals (
	id         BIGINT PRIMARY KEY,
	student    TEXT NOT NULL,
	assignment TEXT NOT NULL,
	score      DOUBLE PRECISION NOT NULL,
	out_of     DOUBLE PRECISION NOT NULL,
	slip_days  INTEGER NOT NULL,
	allowance  INTEGER NOT NULL,
	revision   BIGINT NOT NULL,
	at         BIGINT NOT NULL
);

-- Who or what each id last stood for, so that a change of id is noticed.
CREATE TABLE owners (
	kind   TEXT NOT NULL,
	name   TEXT NOT NULL,
	traits TEXT NOT NULL,
	kept   BOOLEAN NOT NULL,
	PRIMARY KEY (kind, name)
);

CREATE TABLE renames (
	id       BIGINT PRIMARY KEY,
	kind     TEXT NOT NULL,
	old_name TEXT NOT NULL,
	new_name TEXT NOT NULL,
	who      TEXT NOT NULL,
	at       BIGINT NOT NULL
);
