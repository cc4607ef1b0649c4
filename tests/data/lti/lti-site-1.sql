BEGIN TRANSACTION;
CREATE TABLE platforms (
    issuer TEXT, client_id TEXT, platform TEXT NOT NULL, PRIMARY KEY (issuer, client_id)
);
INSERT INTO "platforms" VALUES('https://lms.example.edu','sample-client','{"issuer": "https://lms.example.edu", "client_id": "sample-client", "deployments": ["1"], "addresses": ["https://lms.example.edu"], "login_url": "https://lms.example.edu/mod/lti/auth.php", "token_url": "https://lms.example.edu/mod/lti/token.php", "keyset_url": "https://lms.example.edu/mod/lti/certs.php", "audience": ""}');
CREATE TABLE secrets (
    digest TEXT PRIMARY KEY, meaning TEXT NOT NULL, expires REAL NOT NULL
);
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE INDEX secrets_by_expiry ON secrets (expires)
;
COMMIT;
PRAGMA user_version = 1;
