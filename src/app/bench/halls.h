// The site that `throng bench` builds for itself: a square of halls that are all alike, so that a
// person costs the same however many there are.
#pragma once

enum { HALLS_MOST_PEOPLE = 128000000 }; // as many as fill the widest site

#define HALLS_NAME "the built-in site" // in messages

// Returns its scenario. Release it with free().
char *halls_text(int people);
