-- GitHub's ids are what counts. Its names are only the last that were seen.

CREATE TABLE github_repos (
	student TEXT PRIMARY KEY,
	repo    BIGINT UNIQUE, -- null while it is being made
	name    TEXT NOT NULL
);

-- Whose a name in the roster or the staff list was when it was first looked up.
CREATE TABLE github_users (
	listed  TEXT PRIMARY KEY,
	account BIGINT NOT NULL,
	login   TEXT NOT NULL
);

CREATE TABLE github_grants (
	repo      BIGINT NOT NULL,
	account   BIGINT NOT NULL,
	login     TEXT NOT NULL,
	confirmed BOOLEAN NOT NULL, -- a row is written before GitHub is asked
	PRIMARY KEY (repo, account)
);

-- The commits that publish has made, which are nobody's submissions.
CREATE TABLE github_commits (
	repo      BIGINT NOT NULL,
	commit_id TEXT NOT NULL,
	parent    TEXT NOT NULL,
	PRIMARY KEY (repo, commit_id)
);

CREATE TABLE github_pushes (
	id        BIGINT PRIMARY KEY,
	repo      BIGINT NOT NULL,
	previous  TEXT NOT NULL,
	commit_id TEXT NOT NULL,
	at        BIGINT NOT NULL,
	activity  BIGINT NOT NULL, -- 0 while only a webhook has told of it
	taken     BOOLEAN NOT NULL
);
CREATE INDEX github_pushes_in_order ON github_pushes (repo, at, id);

CREATE TABLE github_posts (
	repo      BIGINT NOT NULL,
	commit_id TEXT NOT NULL,
	facts     TEXT NOT NULL, -- digests of what it says; empty while a write is under way
	PRIMARY KEY (repo, commit_id)
);
