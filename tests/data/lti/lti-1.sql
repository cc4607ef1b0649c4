BEGIN TRANSACTION;
CREATE TABLE activities (
    course TEXT, activity_id TEXT, title TEXT, column_url TEXT, added REAL,
    PRIMARY KEY (course, activity_id)
);
INSERT INTO "activities" VALUES('["https://lms.example.edu", "sample-client", "1", "fluids"]','a1','Activity a1','https://lms.example.edu/columns/fluids-a1?type=2',1.7977509670903294086e+09);
CREATE TABLE courses (course TEXT PRIMARY KEY, title TEXT, roster_url TEXT);
INSERT INTO "courses" VALUES('["https://lms.example.edu", "sample-client", "1", "fluids"]','Sample course in fluids','https://lms.example.edu/members?limit=2');
CREATE TABLE grades (
    course TEXT, column_url TEXT, user_id TEXT, points REAL, maximum REAL, comment TEXT,
    is_sent INTEGER DEFAULT 0, tries INTEGER DEFAULT 0, due REAL DEFAULT 0, fault TEXT DEFAULT '',
    PRIMARY KEY (course, column_url, user_id)
);
INSERT INTO "grades" VALUES('["https://lms.example.edu", "sample-client", "1", "fluids"]','https://lms.example.edu/columns/fluids-a1?type=2','u1',2.0,2.0,'',1,0,0.0,'');
INSERT INTO "grades" VALUES('["https://lms.example.edu", "sample-client", "1", "fluids"]','https://lms.example.edu/columns/fluids-a1?type=2','u2',1.0,2.0,'',0,1,1.79775097279956436158e+09,'the LMS answered with status 403 (Forbidden)');
CREATE TABLE members (
    course TEXT, user_id TEXT, details TEXT, student_id TEXT, doubt TEXT, candidates TEXT,
    PRIMARY KEY (course, user_id)
);
INSERT INTO "members" VALUES('["https://lms.example.edu", "sample-client", "1", "fluids"]','u1','["u1", "Ana Sample", "", "1001", ""]','1001','','[]');
INSERT INTO "members" VALUES('["https://lms.example.edu", "sample-client", "1", "fluids"]','u2','["u2", "Ben Example", "", "1002", ""]','1002','','[]');
INSERT INTO "members" VALUES('["https://lms.example.edu", "sample-client", "1", "fluids"]','u3','["u3", "Cy Specimen", "", "", ""]','','The name is alike, but no id or address is.','["1003"]');
COMMIT;
PRAGMA user_version = 1;
