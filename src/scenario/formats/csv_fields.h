// One line of a CSV file, cut into fields without their quotes and padding.
#pragma once

enum { MAX_FIELDS = 64 };

typedef struct {
    char *items[MAX_FIELDS];
    int count; // without the empty ones at the end; MAX_FIELDS + 1 where there are too many
} Fields;

// Cuts the line in place. A space as `separator` stands for any run of them.
void split_fields(char *line, char separator, Fields *fields);
