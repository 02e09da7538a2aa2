// Reading single words: numbers, and names that may be misspelt.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The most lines that a file's reader passes over before the data.
enum { MAX_TITLE_LINES = 20 };

// True for a finite decimal number with nothing around it.
bool parse_number(const char *text, double *number);
// The same for the first `length` bytes.
bool parse_number_in(const char *text, size_t length, double *number);
// True for a whole number from 0 to 2^63 - 1, not all of which a double holds. `text` may be NULL.
bool parse_natural(const char *text, int64_t *number);
// Whether `text` ends in `ending`, in any letter case.
bool ends_with(const char *text, const char *ending);

// Finds, among the words offered, the one that `typed` most likely stands for.
typedef struct {
    const char *typed;
    const char *best; // NULL while nothing is near enough
    int distance;
} Guess;

void guess_offer(Guess *guess, const char *word);
// The same over a list that ends in NULL.
const char *guess_among(const char *typed, const char *const *words);
// The place of `word` in a list that ends in NULL, or -1.
int word_index(const char *word, const char *const *words);
