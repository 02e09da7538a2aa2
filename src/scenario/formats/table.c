#include "scenario/formats/table.h"

#include <math.h>
#include <string.h>

#include "scenario/formats/table_header.h"
#include "scenario/formats/words.h"
#include "scenario/geometry/plane.h"

const Range TABLE_PLACE = {-GEOMETRY_MAX_COORDINATE, GEOMETRY_MAX_COORDINATE, " m", false};

// A file that had both marks would be using one of them for thousands.
static bool check_decimal_mark(Table *table, const char *field, const char *mark) {
    SourceLine source = text_source(table->file);
    if (!table->decimal_mark) {
        table->decimal_mark = *mark;
        table->decimal_line = source.line;
    }
    return table->decimal_mark == *mark ||
           error_input(table->error, source,
                       "%s has '%c' where line %d has '%c'; use one decimal mark throughout, and "
                       "no separator for thousands",
                       quote(table, field), *mark, table->decimal_line, table->decimal_mark);
}

// Whether "1.250" could also be a whole number with a separator for thousands.
static bool may_be_thousands(const Table *table, const char *mark, int column, double number) {
    if (strlen(mark + 1) != 3 || fabs(number) < 1 || fabs(number) >= 1000) {
        return false;
    }
    double whole = number * 1000 / per_metre(table, column);
    Thousands thousands = table->form->columns[column].thousands;
    if (thousands == THOUSANDS_AS_X) {
        return whole >= table->floor.low.x && whole <= table->floor.high.x;
    }
    if (thousands == THOUSANDS_AS_Y) {
        return whole >= table->floor.low.y && whole <= table->floor.high.y;
    }
    return thousands == THOUSANDS_ALWAYS;
}

// If 1.500 was meant as 1500, that is also the cause of whatever else was found wrong.
static bool check_unambiguous(const Table *table) {
    bool plain = table->separator == ',' && table->decimal_mark == '.';
    if (!table->decimal_mark || table->mark_is_sure || plain) {
        return true;
    }
    *table->error = (Error){0};
    return error_input(table->error,
                       (SourceLine){text_source(table->file).file, table->decimal_line},
                       "'%c' could mark decimals or thousands in this file; save it with commas "
                       "between the columns and numbers like 1234.5",
                       table->decimal_mark);
}

static bool read_cell(Table *table, char *field, int column, double *number) {
    if (strncmp(field, "\xe2\x88\x92", 3) == 0) { // the typographic minus
        field += 2;
        *field = '-';
    }
    char *mark = strpbrk(field, ".,");
    char written = mark ? *mark : '\0';
    if (mark) {
        *mark = '.';
    }
    bool parsed = parse_number(field, number);
    if (mark) {
        *mark = written;
    }
    SourceLine source = text_source(table->file);
    if (!parsed) {
        return error_input(table->error, source,
                           "%s must be a finite number, not %s; write it like 1234.5",
                           table->form->names[column], quote(table, field));
    }
    if (mark && !table->mark_is_sure) {
        table->mark_is_sure = !may_be_thousands(table, mark, column, *number);
    }
    *number /= per_metre(table, column);
    const Range *range = table->form->columns[column].range;
    if (*number < range->min || *number > range->max) {
        return error_input(table->error, source, "%s is %.15g, but must be from %.15g to %.15g%s",
                           table->form->names[column], *number, range->min, range->max,
                           range->unit);
    }
    return !mark || check_decimal_mark(table, field, mark);
}

static bool check_complete(const Table *table, const double *cells) {
    for (int column = 0; table->form->names[column]; column++) {
        const TableColumn *rule = table->form->columns + column;
        if (isnan(cells[column]) &&
            (rule->required || (rule->paired_with && !isnan(cells[rule->paired_with])))) {
            return error_input(table->error, text_source(table->file),
                               "%s is missing; fill it in, or remove the row",
                               table->form->names[column]);
        }
    }
    return true;
}

static bool read_row(Table *table, const Fields *fields, double *cells) {
    SourceLine source = text_source(table->file);
    if (fields->count > table->width) {
        return error_input(
            table->error, source, "the row has more values than the %d columns of the header%s",
            table->width, table->separator == ',' ? "; write decimals with a point" : "");
    }
    if (table->separator == ' ' && fields->count < table->width) {
        return error_input(table->error, source,
                           "the row has fewer values than the header; to leave some out, put "
                           "commas between the columns");
    }
    for (int column = 0; column < MAX_TABLE_COLUMNS; column++) {
        cells[column] = NAN;
    }
    for (int i = 0; i < fields->count; i++) {
        int column = table->columns[i];
        if (!*fields->items[i]) {
            continue;
        }
        if (column == UNNAMED) {
            return error_input(table->error, source,
                               "column %d holds %s but has no heading; name or remove it", i + 1,
                               quote(table, fields->items[i]));
        }
        if (!read_cell(table, fields->items[i], column, &cells[column])) {
            return false;
        }
    }
    return check_complete(table, cells);
}

// A spreadsheet's "#N/A" or "#####" is no comment, but a row whose x is missing.
static bool is_comment(const char *line) {
    return line[0] == '#' && strchr(" \t-0123456789", line[1]);
}

static bool read_rows(Table *table, CellTaker take, void *context) {
    SourceLine header = text_source(table->file);
    bool any = false;
    for (char *line = text_next_line(table->file); line; line = text_next_line(table->file)) {
        if (is_comment(line)) {
            continue;
        }
        Fields fields;
        split_fields(line, table->separator, &fields);
        double cells[MAX_TABLE_COLUMNS];
        if (fields.count == 0) {
            continue;
        }
        SourceLine source = text_source(table->file);
        if (!spend(table->loader, BUDGET_ROWS, 1, source) || !read_row(table, &fields, cells)) {
            return false;
        }
        if (!take(cells, source, context)) {
            check_unambiguous(table);
            return false;
        }
        any = true;
    }
    if (!any) {
        return error_input(table->error, header, "there are no rows below the header; %s",
                           table->form->if_empty);
    }
    return table->error->status == STATUS_OK && check_unambiguous(table);
}

bool read_table(Loader *loader, const TableForm *form, const char *path, SourceLine named_at,
                int floor, CellTaker take, void *context) {
    Point origin = loader->scenario->origin;
    Box bounds = loader->scenario->floors[floor].walkable.bounds;
    Table table = {.form = form,
                   .loader = loader,
                   .file = text_open(path, named_at, loader->scenario->originals, loader->error),
                   .scratch = &loader->scratch,
                   .error = loader->error,
                   .floor = {point_plus(origin, bounds.low), point_plus(origin, bounds.high)}};
    if (!table.file) {
        return false;
    }
    text_allow_code_page(table.file);
    bool read = read_table_header(&table) && read_rows(&table, take, context);
    text_close(table.file);
    return read;
}
