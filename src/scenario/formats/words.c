#include "scenario/formats/words.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool parse_number(const char *text, double *number) {
    // strtod alone would also take hexadecimal, "inf" and "nan".
    if (text[strspn(text, "0123456789+-.eE")] != '\0') {
        return false;
    }
    char *end = NULL;
    *number = strtod(text, &end);
    return end != text && *end == '\0' && isfinite(*number);
}

bool parse_number_in(const char *text, size_t length, double *number) {
    char word[400]; // room for any double without an exponent
    if (length >= sizeof word) {
        return false;
    }
    memcpy(word, text, length);
    word[length] = '\0';
    return parse_number(word, number);
}

bool parse_natural(const char *text, int64_t *number) {
    char *end = NULL;
    errno = 0;
    *number = text ? strtoll(text, &end, 10) : -1;
    return *number >= 0 && end != text && !*end && !errno;
}

bool ends_with(const char *text, const char *ending) {
    size_t length = strlen(text);
    size_t tail = strlen(ending);
    return length >= tail && strcasecmp(text + length - tail, ending) == 0;
}

enum { LONGEST_WORD = 48 };

static int smaller(int a, int b) {
    return a < b ? a : b;
}

// Edits from one word to the other, where swapping two letters is one and case is none.
static int edit_distance(const char *a, int a_length, const char *b, int b_length) {
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            int differs = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            cost[i][j] =
                smaller(cost[i - 1][j - 1] + differs, smaller(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[a_length][b_length];
}

void guess_offer(Guess *guess, const char *word) {
    int typed_length = (int)strnlen(guess->typed, LONGEST_WORD);
    int length = (int)strnlen(word, LONGEST_WORD);
    int distance = edit_distance(guess->typed, typed_length, word, length);
    bool contained = smaller(typed_length, length) >= 4 &&
                     (strcasestr(word, guess->typed) || strcasestr(guess->typed, word));
    bool near = contained || distance <= (length + 1) / 3;
    if (near && (!guess->best || distance < guess->distance)) {
        guess->best = word;
        guess->distance = distance;
    }
}

const char *guess_among(const char *typed, const char *const *words) {
    Guess guess = {.typed = typed};
    for (; *words; words++) {
        guess_offer(&guess, *words);
    }
    return guess.best;
}

int word_index(const char *word, const char *const *words) {
    for (int i = 0; words[i]; i++) {
        if (strcmp(word, words[i]) == 0) {
            return i;
        }
    }
    return -1;
}
