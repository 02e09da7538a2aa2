#include "io/report/curve.h"

#include <string.h>

#include "io/results/directory.h"
#include "io/results/file.h"
#include "io/results/format.h"
#include "io/results/json.h"
#include "scenario/formats/text.h"
#include "scenario/formats/words.h"

enum { MOST_POINTS = 2000, COLUMNS = 3 };

static bool parse_row(char *line, double *row) {
    for (int column = 0; column < COLUMNS; column++) {
        const char *field = strsep(&line, ",");
        if (!field || !parse_number(field, row + column)) {
            return false;
        }
    }
    return true;
}

static void read_rows(TextFile *file, double duration, json_t *rows, Error *error) {
    double due = 0;
    text_next_line(file);
    for (char *line = NULL; (line = text_next_line(file));) {
        double row[COLUMNS];
        if (!*line) {
            continue;
        }
        if (!parse_row(line, row)) {
            error_input(error, text_source(file), "this row is not as Throng wrote it");
            return;
        }
        if (row[0] >= due || row[0] >= duration) {
            json_array_append_new(rows, json_pack("[fff]", row[0], row[1], row[2]));
            due = row[0] + duration / MOST_POINTS;
        }
    }
}

json_t *curve_read(const char *directory, const json_t *summary, Error *error) {
    if (directory_owner(directory, INSIDE_FILE) != OWNER_THRONG) {
        return json_null();
    }
    char *path = file_path(directory, INSIDE_FILE);
    json_t *rows = json_array();
    TextFile *file = text_open(path, (SourceLine){0}, NULL, error);
    if (file) {
        read_rows(file, number_at(summary, "simulated_time"), rows, error);
        text_close(file);
    }
    free(path);
    return rows;
}
