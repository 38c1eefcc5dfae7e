-- Each row is one sighting of something that might be missing work.
CREATE TABLE unread (
	id         BIGINT PRIMARY KEY,
	student    TEXT NOT NULL, -- empty for an entry whose name fits nobody
	assignment TEXT NOT NULL,
	code       TEXT NOT NULL, -- the same for every sighting of the same thing
	kind       TEXT NOT NULL,
	exercises  TEXT NOT NULL,
	name       TEXT NOT NULL,
	reason     TEXT NOT NULL,
	source     TEXT NOT NULL, -- empty if nothing of it could be kept
	commit_id  TEXT NOT NULL,
	origin     TEXT NOT NULL,
	at         BIGINT NOT NULL,
	clock      TEXT NOT NULL,
	undated    BOOLEAN NOT NULL
);
CREATE INDEX unread_by_code ON unread (code);

CREATE TABLE rulings (
	id         BIGINT PRIMARY KEY,
	student    TEXT NOT NULL, -- empty for everybody
	assignment TEXT NOT NULL,
	code       TEXT NOT NULL,
	outcome    TEXT NOT NULL,
	who        TEXT NOT NULL,
	why        TEXT NOT NULL,
	at         BIGINT NOT NULL
);

CREATE TABLE redatings (
	id        BIGINT PRIMARY KEY,
	student   TEXT NOT NULL,
	subject   BIGINT NOT NULL, -- a row of submissions or of unread
	handed_in BIGINT NOT NULL,
	who       TEXT NOT NULL,
	why       TEXT NOT NULL,
	at        BIGINT NOT NULL
);
CREATE INDEX redatings_by_subject ON redatings (subject);

-- What was seen before was searched by exact paths alone, so the next fetch reads it again.
UPDATE fetches SET mark = '';
