CREATE TABLE marks (
	id         BIGINT PRIMARY KEY,
	student    TEXT NOT NULL,
	assignment TEXT NOT NULL,
	item       TEXT NOT NULL,
	score      DOUBLE PRECISION, -- null withdraws the mark before it
	out_of     DOUBLE PRECISION NOT NULL,
	deductions TEXT NOT NULL,
	comment    TEXT NOT NULL,
	who        TEXT NOT NULL,
	at         BIGINT NOT NULL
);

CREATE TABLE comments (
	id         BIGINT PRIMARY KEY,
	student    TEXT NOT NULL,
	assignment TEXT NOT NULL,
	exercise   TEXT NOT NULL, -- empty for a written answer
	source     TEXT NOT NULL, -- a row of sources, or of documents
	file       TEXT NOT NULL,
	line       INTEGER NOT NULL,
	body       TEXT NOT NULL,
	withdraws  BIGINT NOT NULL, -- another comment, or 0
	who        TEXT NOT NULL,
	at         BIGINT NOT NULL
);

CREATE TABLE excusals (
	id         BIGINT PRIMARY KEY,
	student    TEXT NOT NULL,
	assignment TEXT NOT NULL,
	excused    BOOLEAN NOT NULL,
	who        TEXT NOT NULL,
	why        TEXT NOT NULL,
	at         BIGINT NOT NULL
);

CREATE TABLE releases (
	id         BIGINT PRIMARY KEY,
	assignment TEXT NOT NULL,
	released   BOOLEAN NOT NULL,
	who        TEXT NOT NULL,
	at         BIGINT NOT NULL
);

CREATE TABLE documents (
	hash    TEXT PRIMARY KEY,
	content TEXT NOT NULL -- base64, since the databases share no type for bytes
);

CREATE TABLE answers (
	id         BIGINT PRIMARY KEY,
	student    TEXT NOT NULL,
	assignment TEXT NOT NULL,
	name       TEXT NOT NULL,
	document   TEXT NOT NULL REFERENCES documents,
	commit_id  TEXT NOT NULL,
	origin     TEXT NOT NULL,
	at         BIGINT NOT NULL,
	clock      TEXT NOT NULL
);
CREATE INDEX answers_in_order ON answers (student, assignment, name, at, id);
