// usage: fill_template TEMPLATE OUTPUT
// Copies a template, and replaces its placeholders with text from the tables of commands, flags,
// scenario keys and models. The build runs it, and it is not installed.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "placeholders.h"

static const Placeholder *placeholder_at(const char *text) {
    static const Placeholder *const LISTS[] = {MANUAL_PLACEHOLDERS, COMPLETION_PLACEHOLDERS, NULL};
    for (const Placeholder *const *list = LISTS; *list; list++) {
        for (const Placeholder *placeholder = *list; placeholder->name; placeholder++) {
            if (strncmp(text, placeholder->name, strlen(placeholder->name)) == 0) {
                return placeholder;
            }
        }
    }
    return NULL;
}

static void fill_line(const char *line) {
    for (const char *at = line; *at;) {
        const Placeholder *placeholder = placeholder_at(at);
        if (!placeholder) {
            putchar(*at++);
            continue;
        }
        placeholder->print();
        // A placeholder that is a whole line stands for whole lines, with their ends.
        const char *end = at + strlen(placeholder->name);
        at = end + (at == line && *end == '\n');
    }
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("usage: fill_template TEMPLATE OUTPUT\n", stderr);
        return 2;
    }
    if (!freopen(argv[1], "r", stdin) || !freopen(argv[2], "w", stdout)) {
        perror("fill_template");
        return 1;
    }
    char *line = NULL;
    for (size_t room = 0; getline(&line, &room, stdin) > 0;) {
        fill_line(line);
    }
    free(line);
    if (ferror(stdin) || fflush(stdout) != 0 || ferror(stdout)) {
        perror("fill_template");
        return 1;
    }
    return 0;
}
