#include "scenario/formats/table_header.h"

#include <ctype.h>
#include <string.h>

#include "scenario/formats/words.h"
#include "scenario/schema/units.h"

enum { LONGEST_HEADER = 1 << 16 };
static const char SEPARATORS[] = ",;\t| ";

// A column's heading as people write it: "Goal X", "goal-x" or "goal_x [m]".
typedef struct {
    char name[16]; // in lower case, with '_' between words; empty where it is too long
    char unit[16]; // what stands in brackets after that, in lower case; or empty
} Heading;

static Heading parse_heading(const char *written) {
    Heading heading = {"", ""};
    size_t length = strlen(written);
    size_t name = strcspn(written, "([");
    if (length >= sizeof heading.name || (name < length && !strchr(")]", written[length - 1]))) {
        return heading;
    }
    for (size_t i = name + 1; i + 1 < length; i++) {
        heading.unit[i - name - 1] = (char)tolower((unsigned char)written[i]);
    }
    while (name > 0 && written[name - 1] == ' ') {
        name--;
    }
    for (size_t i = 0; i < name; i++) {
        char c = written[i];
        heading.name[i] = (char)(strchr(" -", c) ? '_' : tolower((unsigned char)c));
    }
    return heading;
}

static int find_column(const Table *table, const char *heading) {
    return word_index(parse_heading(heading).name, table->form->names);
}

// A unit in a heading converts nothing, so it has to be the one that is assumed.
static bool check_unit(const Table *table, int column, const char *written) {
    const Range *range = table->form->columns[column].range;
    bool is_place = range == &TABLE_PLACE;
    const char *unit =
        is_place ? unit_name(per_metre(table, column)) : range->unit + (*range->unit == ' ');
    Heading heading = parse_heading(written);
    return !*heading.unit || strcmp(heading.unit, *unit ? unit : "-") == 0 ||
           error_input(table->error, text_source(table->file),
                       "the column %s would be read in %s; convert it and its heading%s",
                       quote(table, written), *unit ? unit : "no unit",
                       is_place ? ", or give 'file_units' as m, cm or mm" : "");
}

// A comment, or a title cut at its spaces, may well mention x and y: those must be `exact`.
static bool is_header(const Table *table, const Fields *fields, bool exact) {
    bool x = false;
    bool y = false;
    for (int i = 0; i < fields->count && i < MAX_FIELDS; i++) {
        int column = find_column(table, fields->items[i]);
        if (exact && column == UNNAMED) {
            return false;
        }
        x = x || column == TABLE_X;
        y = y || column == TABLE_Y;
    }
    return x && y;
}

static bool take_header(Table *table, const Fields *fields) {
    SourceLine source = text_source(table->file);
    if (fields->count > MAX_FIELDS) {
        return error_input(table->error, source, "there are over %d columns", MAX_FIELDS);
    }
    bool seen[MAX_TABLE_COLUMNS] = {false};
    table->width = fields->count;
    for (int i = 0; i < fields->count; i++) {
        const char *heading = fields->items[i];
        int column = table->columns[i] = find_column(table, heading);
        if (column == UNNAMED && *heading) {
            return error_input(table->error, source, "unknown column %s; %s%s",
                               quote(table, heading),
                               guess_among(heading, table->form->names) ? "" : "remove it, or ",
                               suggest_word(table->scratch, heading, table->form->names));
        }
        if (column != UNNAMED && seen[column]) {
            return error_input(table->error, source, "the column '%s' is repeated; keep one",
                               table->form->names[column]);
        }
        if (column != UNNAMED && !check_unit(table, column, heading)) {
            return false;
        }
        if (column != UNNAMED) {
            seen[column] = true;
        }
    }
    for (int column = 0; table->form->names[column]; column++) {
        const TableColumn *rule = table->form->columns + column;
        if (!seen[column] && (rule->required || (rule->paired_with && seen[rule->paired_with]))) {
            return error_input(table->error, source, "the column '%s' is missing%s",
                               table->form->names[column],
                               rule->required ? "" : "; a goal needs both");
        }
    }
    return true;
}

// A line of numbers above the header is no title, and must not be passed over.
static bool looks_like_data(const char *line) {
    int numbers = 0;
    for (const char *c = line; *c; c++) {
        if (!strchr("0123456789+-.eE\",;\t| ", *c)) {
            return false;
        }
        numbers += isdigit((unsigned char)*c) && strchr("\",;\t| ", c[1]);
    }
    return numbers >= 2;
}

bool read_table_header(Table *table) {
    SourceLine first = {text_source(table->file).file, 1};
    int titles = 0;
    for (const char *line = text_next_line(table->file);
         line && titles <= MAX_TITLE_LINES && !looks_like_data(line);
         line = text_next_line(table->file)) {
        if (line[strspn(line, SEPARATORS)] == '\0') {
            continue;
        }
        titles++;
        bool commented = line[0] == '#'; // as NumPy writes a header
        for (const char *separator = SEPARATORS; *separator; separator++) {
            Fields fields;
            char copy[LONGEST_HEADER];
            size_t length = strlen(line + commented);
            *(char *)mempcpy(copy, line + commented, length < sizeof copy ? length : 0) = '\0';
            split_fields(copy, *separator, &fields);
            if (is_header(table, &fields, commented || *separator == ' ')) {
                table->separator = *separator;
                return take_header(table, &fields);
            }
        }
    }
    const char *limit =
        pool_format(table->scratch, " within the limit of %d lines of title", MAX_TITLE_LINES);
    return error_input(table->error, first,
                       "there is no header with the columns x and y%s; start the file with the "
                       "line x,y",
                       titles > MAX_TITLE_LINES ? limit : "");
}
