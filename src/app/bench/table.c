#include "app/bench/table.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/phase_name.h"
#include "core/base/text_buffer.h"
#include "io/results/csv.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

static const char *const COUNT_NAMES[COUNT_KINDS] = {
    [COUNT_MESSAGES] = "messages",
    [COUNT_BYTES] = "bytes",
    [COUNT_COLLECTIVES] = "collectives",
    [COUNT_COLLECTIVE_BYTES] = "collective_bytes",
    [COUNT_PEERS] = "peers",
    [COUNT_OWN] = "own",
    [COUNT_HALO] = "halo",
    [COUNT_STARTUP_COLLECTIVES] = "startup_collectives",
    [COUNT_STARTUP_BYTES] = "startup_bytes",
};

// The header and the row are filled together, so that they cannot fall out of step.
typedef struct {
    Csv header, row;
} Lines;

static void add_text(Lines *lines, const char *name, const char *text) {
    csv_text(&lines->header, name);
    csv_text(&lines->row, text);
}

static void add_number(Lines *lines, const char *name, const char *ending, double value) {
    char column[64];
    snprintf(column, sizeof column, "%s%s", name, ending);
    csv_text(&lines->header, column);
    csv_number(&lines->row, value, CSV_TIME_DECIMALS);
}

static void add_setting(Lines *lines, const Subject *subject, const Measurement *result) {
    add_text(lines, "model", subject->model);
    add_number(lines, "people", "", (double)subject->people);
    add_number(lines, "ranks", "", result->ranks);
    add_number(lines, "threads", "", result->threads);
    add_text(lines, "backend", result->backend);
    add_text(lines, "simd", result->simd);
    add_text(lines, "scenario", subject->site);
    add_text(lines, "settings", subject->settings);
    if (subject->rebalance > 0) {
        add_number(lines, "rebalance", "", subject->rebalance);
    } else {
        add_text(lines, "rebalance", subject->rebalance == THRONG_REBALANCE_OFF ? "off" : "auto");
    }
    add_number(lines, "tiles", "", (double)result->tiles);
    add_number(lines, "time_step", "", subject->step);
    add_number(lines, "warm_up", "", subject->warm_up);
    add_number(lines, "steps", "", (double)result->steps);
    add_number(lines, "oversubscribed", "", result->oversubscribed);
}

static void add_figures(Lines *lines, const Measurement *result) {
    add_number(lines, "startup", "_s", result->startup_time);
    add_number(lines, "step", "_ms", 1e3 * result->step_time);
    add_number(lines, "person_step", "_ns", 1e9 * result->person_time);
    add_number(lines, "times_real_time", "", result->real_time);
    for (int phase = 0; phase < PHASE_COUNT; phase++) {
        add_number(lines, phase_name(phase), "_ms", 1e3 * result->phase_time[phase]);
    }
    add_number(lines, "imbalance", "", result->imbalance);
    add_number(lines, "repartitions", "", (double)result->repartitions);
    for (int kind = 0; kind < COUNT_KINDS; kind++) {
        add_number(lines, COUNT_NAMES[kind], "_mean", result->counts[kind].mean);
        add_number(lines, COUNT_NAMES[kind], "_max", result->counts[kind].most);
    }
    add_number(lines, "memory", "_sum", (double)result->memory_sum);
    add_number(lines, "memory", "_max", (double)result->memory_most);
    add_number(lines, "memory", "_rank_0", (double)result->memory_first);
    char hash[17];
    snprintf(hash, sizeof hash, "%016" PRIx64, result->state_hash);
    add_text(lines, "state_hash", hash);
}

static Lines lines_of(const Subject *subject, const Measurement *result) {
    Lines lines = {0};
    add_setting(&lines, subject, result);
    add_figures(&lines, result);
    csv_end_row(&lines.header);
    csv_end_row(&lines.row);
    return lines;
}

static void lines_free(Lines *lines) {
    free(lines->header.items);
    free(lines->row.items);
}

// It also accepts the header as a spreadsheet saves it, with a byte-order mark or "\r\n".
static bool starts_with_header(int file, const Csv *header) {
    size_t mark = strlen(BYTE_ORDER_MARK);
    size_t length = header->count - 1;
    char *start = NEW(char, mark + header->count);
    bool was_read = pread(file, start, mark + header->count, 0) > 0;
    const char *line = start + (memcmp(start, BYTE_ORDER_MARK, mark) == 0 ? mark : 0);
    bool matches =
        was_read && memcmp(line, header->items, length) == 0 && strchr("\r\n", line[length]);
    free(start);
    return matches;
}

// Returns the file's size, or -1 on an error.
static off_t check_content(int file, const char *path, const Csv *header, Error *error) {
    struct stat status;
    if (fstat(file, &status) != 0 || !S_ISREG(status.st_mode)) {
        error_input(error, (SourceLine){path, 0}, "is no ordinary file; give --csv another");
    } else if (status.st_size > 0 && !starts_with_header(file, header)) {
        error_input(error, (SourceLine){path, 1},
                    "these are not the columns that 'throng bench' writes; give --csv another "
                    "file, or move this one away");
    } else {
        return status.st_size;
    }
    return -1;
}

// Jobs take turns, where the file system has locks. Closing the file ends the turn.
static int open_in_turn(const char *path, int flags) {
    int file = open(path, O_RDWR | O_APPEND | O_NONBLOCK | O_CLOEXEC | flags, 0666);
    if (file >= 0) {
        fcntl(file, F_SETLKW, &(struct flock){.l_type = F_WRLCK});
    }
    return file;
}

static bool can_create(const char *path) {
    char *copy = memory_copy_text(path);
    bool can = access(dirname(copy), W_OK) == 0;
    free(copy);
    return can;
}

bool table_check(const char *path, Error *error) {
    int file = open_in_turn(path, 0);
    if (file < 0) {
        return (errno == ENOENT && can_create(path)) ||
               error_input(error, (SourceLine){path, 0},
                           "cannot be written: %s; give --csv a file in a folder that is there",
                           strerror(errno));
    }
    Lines lines = lines_of(&(Subject){.site = "", .settings = "", .model = ""},
                           &(Measurement){.backend = ""});
    bool fits = check_content(file, path, &lines.header, error) >= 0;
    lines_free(&lines);
    close(file);
    return fits;
}

// Returns an errno, or 0.
static int add_lines(int file, off_t size, const Lines *lines) {
    TextBuffer text = {0};
    char last = '\n';
    if (size == 0) {
        text_add_bytes(&text, lines->header.items, lines->header.count);
    } else if (pread(file, &last, 1, size - 1) == 1 && last != '\n') {
        text_add(&text, "\n");
    }
    text_add_bytes(&text, lines->row.items, lines->row.count);
    int cause = dprintf(file, "%s", text.items) < 0 || fsync(file) != 0 ? errno : 0;
    free(text.items);
    return cause && ftruncate(file, size) != 0 ? errno : cause;
}

bool table_append(const char *path, const Subject *subject, const Measurement *measurement,
                  Error *error) {
    int file = open_in_turn(path, O_CREAT);
    int cause = file < 0 ? errno : 0;
    if (file >= 0) {
        Lines lines = lines_of(subject, measurement);
        off_t size = check_content(file, path, &lines.header, error);
        cause = size < 0 ? 0 : add_lines(file, size, &lines);
        lines_free(&lines);
        close(file);
    }
    if (cause) {
        error_failure(error, "cannot write %s: %s", path, strerror(cause));
    }
    return error->status == STATUS_OK;
}
