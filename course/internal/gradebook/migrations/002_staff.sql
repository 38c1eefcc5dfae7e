CREATE TABLE staff_tokens (
	name    TEXT PRIMARY KEY,
	hash    TEXT NOT NULL UNIQUE,
	created BIGINT NOT NULL
);
