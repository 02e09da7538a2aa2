// The directory of results, as one rank sees it: what in it is Throng's, and may be replaced.
//
// A file is known by its name and first bytes, not from a list kept beside it. That also holds for
// a run that was killed, and for results that were copied or partly deleted.
#pragma once

#include "core/base/error.h"

// Refuses anything in the way of a run, and changes nothing. With `force`, earlier results are not
// in the way.
bool directory_check(const char *directory, bool force, Error *error);
// Creates the directory and its parents, and removes earlier results. Returns a descriptor that
// keeps other runs out until it is closed, or -1 on an error.
int directory_claim(const char *directory, Error *error);
// Does the same, but removes nothing.
int directory_hold(const char *directory, Error *error);
// Does the same as directory_hold, but waits for whoever has the lock.
int directory_await(const char *directory, Error *error);

// The kinds of a run's files.
enum { FILES_TO_RESUME = 1, FILES_IN_DRAFT = 2, FILES_THAT_GROW = 4, FILES_AT_END = 8 };

// Removes what a run that was broken off left of those kinds, and refuses a user's file in the way.
bool directory_tidy(const char *directory, int kinds, Error *error);
// Returns when the names in it, and its files of those kinds, would survive a loss of power.
void directory_sync(const char *directory, int kinds);
// Whether it has a checkpoint. Then its run has not ended, even if there is a summary.
bool directory_is_resumable(const char *directory);

typedef enum { OWNER_NOBODY, OWNER_THRONG, OWNER_USER } Owner;

// `name` is that of one of a run's files.
Owner directory_owner(const char *directory, const char *name);
// Returns the names, from 0, of the files that a run leaves out if a user's file has that name, and
// NULL past the last.
const char *directory_optional_file(int number);
bool directory_holds(const char *directory, const char *name);
// Refuses a path that a file stands in the way of.
bool directory_is_possible(const char *directory, Error *error);
// Refuses a file of that name, or its draft, that does not begin with `start`.
bool directory_may_replace(const char *directory, const char *name, const char *start,
                           Error *error);
