-- Both databases read this dialect. Times are Unix seconds. Every id comes from book.revision.

CREATE TABLE sources (
	hash     TEXT PRIMARY KEY,
	snapshot TEXT NOT NULL
);

CREATE TABLE submissions (
	id        BIGINT PRIMARY KEY,
	student   TEXT NOT NULL,
	exercise  TEXT NOT NULL,
	source    TEXT NOT NULL REFERENCES sources,
	commit_id TEXT NOT NULL,
	origin    TEXT NOT NULL,
	at        BIGINT NOT NULL,
	clock     TEXT NOT NULL,
	recorded  BIGINT NOT NULL
);
CREATE INDEX submissions_in_order ON submissions (student, exercise, at, id);

CREATE TABLE fetches (
	id         BIGINT NOT NULL UNIQUE,
	student    TEXT NOT NULL,
	assignment TEXT NOT NULL,
	tried      BIGINT NOT NULL,
	problem    TEXT NOT NULL,
	untimed    BOOLEAN NOT NULL,
	reached    BIGINT NOT NULL,
	exercises  TEXT NOT NULL,
	note       TEXT NOT NULL,
	mark       TEXT NOT NULL,
	PRIMARY KEY (student, assignment)
);

CREATE TABLE bases (
	id   BIGINT PRIMARY KEY,
	name TEXT NOT NULL UNIQUE,
	plan TEXT NOT NULL
);

CREATE TABLE judgings (
	id    BIGINT PRIMARY KEY,
	basis TEXT NOT NULL REFERENCES bases (name),
	kept  TEXT NOT NULL,
	who   TEXT NOT NULL,
	at    BIGINT NOT NULL
);

CREATE TABLE reports (
	id      BIGINT PRIMARY KEY,
	basis   TEXT NOT NULL REFERENCES bases (name),
	source  TEXT NOT NULL REFERENCES sources,
	stage   INTEGER NOT NULL,
	at      BIGINT NOT NULL,
	verdict TEXT NOT NULL,
	UNIQUE (basis, source, stage)
);

CREATE TABLE report_bodies (
	id   BIGINT PRIMARY KEY REFERENCES reports,
	body TEXT NOT NULL
);

CREATE TABLE faults (
	id     BIGINT PRIMARY KEY,
	basis  TEXT NOT NULL,
	source TEXT NOT NULL,
	stage  INTEGER NOT NULL,
	reason TEXT NOT NULL,
	at     BIGINT NOT NULL
);

CREATE TABLE overrides (
	id      BIGINT PRIMARY KEY,
	student TEXT NOT NULL,
	target  TEXT NOT NULL,
	score   DOUBLE PRECISION,
	who     TEXT NOT NULL,
	why     TEXT NOT NULL,
	at      BIGINT NOT NULL
);

CREATE TABLE extensions (
	id         BIGINT PRIMARY KEY,
	student    TEXT NOT NULL,
	assignment TEXT NOT NULL,
	due        BIGINT NOT NULL,
	days       INTEGER NOT NULL,
	who        TEXT NOT NULL,
	why        TEXT NOT NULL,
	at         BIGINT NOT NULL
);

CREATE TABLE workers (
	name    TEXT PRIMARY KEY,
	version TEXT NOT NULL,
	slots   INTEGER NOT NULL,
	seen    BIGINT NOT NULL
);
