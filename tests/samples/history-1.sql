CREATE TABLE events (id INTEGER PRIMARY KEY, time INTEGER NOT NULL, board TEXT, kind TEXT, number INTEGER, name TEXT, value TEXT, cause TEXT, detail TEXT)
CREATE INDEX events_by_time ON events (time)
CREATE INDEX discrete_events ON events (time) WHERE kind IN ('relay', 'input', 'link')
CREATE TABLE relay_use (board TEXT, number INTEGER, name TEXT, operations INTEGER, on_ms INTEGER, is_on INTEGER, since INTEGER, PRIMARY KEY (board, number))
PRAGMA user_version = 1
INSERT INTO events VALUES (1, 1772366400000, 'Bench', 'relay', 1, 'Pump', 'on', 'button', NULL)
INSERT INTO relay_use VALUES ('Bench', 1, 'Pump', 7, 60000, 1, 1772366400000)
