-- Version 1. Times are ISO 8601 in UTC. Answers are a JSON object of the text as it was typed.

CREATE TABLE settings (
    name TEXT PRIMARY KEY,
    value TEXT NOT NULL
);

CREATE TABLE students (
    student TEXT PRIMARY KEY,
    variant TEXT NOT NULL,
    token TEXT NOT NULL UNIQUE,
    extension TEXT,  -- Only read, with format 1 of overrides.json. Format 2 holds extensions.
    saw_solutions TEXT
);

CREATE TABLE drafts (
    student TEXT PRIMARY KEY REFERENCES students,
    time TEXT NOT NULL,
    answers TEXT NOT NULL
);

CREATE TABLE attempts (
    student TEXT NOT NULL REFERENCES students,
    number INTEGER NOT NULL,
    time TEXT NOT NULL,
    answers TEXT NOT NULL,
    PRIMARY KEY (student, number)
);

-- Only read: the answer that a mark was set for, in a folder whose overrides.json does not say.
CREATE TABLE overridden (
    student TEXT NOT NULL REFERENCES students,
    field TEXT NOT NULL,
    answer TEXT NOT NULL,
    PRIMARY KEY (student, field)
);
