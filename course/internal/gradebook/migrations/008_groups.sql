ALTER TABLE fetches ADD COLUMN answers_left BOOLEAN NOT NULL DEFAULT FALSE;
-- No repository has been searched for written answers yet.
UPDATE fetches SET answers_left = TRUE WHERE mark <> '' AND student IN (SELECT student FROM submissions UNION SELECT student FROM unread);

-- A student's team or section for one assignment. The newest row of a kind is in force.
CREATE TABLE placements (
	id         BIGINT PRIMARY KEY,
	student    TEXT NOT NULL,
	assignment TEXT NOT NULL,
	kind       TEXT NOT NULL,
	name       TEXT NOT NULL, -- empty for none
	keeps      TEXT NOT NULL, -- dissolved teams whose work the student keeps, one to a line
	gone       BOOLEAN NOT NULL,
	who        TEXT NOT NULL, -- empty where it only follows the roster
	why        TEXT NOT NULL,
	at         BIGINT NOT NULL
);

CREATE TABLE github_team_repos (
	assignment TEXT NOT NULL,
	team       TEXT NOT NULL,
	repo       BIGINT UNIQUE, -- null while it is being made
	name       TEXT NOT NULL,
	PRIMARY KEY (assignment, team)
);
