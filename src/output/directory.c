#include "output/directory.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "output/file.h"
#include "output/format.h"

enum { HEAD_BYTES = 4096 };

typedef struct {
    const char *name;
    const char *start; // its first bytes
    const char *mark;  // found within its first HEAD_BYTES
    // A run goes without it where the name is taken: scripts that put such a file beside a result
    // of format 1 must keep working.
    bool yields;
} ResultFile;

// A run's, in the order of removal: without summary.json, what remains cannot pass for a whole
// result.
static const ResultFile result_files[] = {
    {SUMMARY_FILE, SUMMARY_START, PROGRAM_VERSION_KEY, false},
    {SUMMARY_FILE DRAFT_ENDING, SUMMARY_START, PROGRAM_VERSION_KEY, false},
    {REPORT_FILE, REPORT_START, "", true},
    {REPORT_FILE DRAFT_ENDING, REPORT_START, "", false},
    {PEOPLE_FILE, PEOPLE_COLUMNS, "", false},
    {BACKLOG_FILE, BACKLOG_HEADER, "", false},
    {INSIDE_FILE, INSIDE_HEADER, "", true},
    {FLOWS_FILE, FLOWS_HEADER, "", false},
    {AREAS_FILE, AREAS_HEADER, "", false},
    {MAPS_FILE, HDF5_START, PROGRAM_VERSION_KEY, true},
    {TRAJECTORY_FILE, HDF5_START, PROGRAM_VERSION_KEY, false},
};
enum { RESULT_FILE_COUNT = sizeof result_files / sizeof *result_files };

static bool begins_as_ours(const char *path, const ResultFile *file) {
    int descriptor = open(path, O_RDONLY | O_NOFOLLOW | O_CLOEXEC);
    if (descriptor < 0) {
        return false;
    }
    char head[HEAD_BYTES];
    ssize_t bytes = read(descriptor, head, sizeof head);
    close(descriptor);
    size_t start = strlen(file->start);
    return bytes >= (ssize_t)start && memcmp(head, file->start, start) == 0 &&
           memmem(head, (size_t)bytes, file->mark, strlen(file->mark));
}

static Owner owner_of(const char *path, const ResultFile *file) {
    struct stat entry;
    if (lstat(path, &entry) != 0) {
        return OWNER_NOBODY;
    }
    return S_ISREG(entry.st_mode) && begins_as_ours(path, file) ? OWNER_THRONG : OWNER_USER;
}

bool directory_may_replace(const char *directory, const char *name, const char *start,
                           Problem *problem) {
    char *path = file_path(directory, name);
    bool may =
        owner_of(path, &(ResultFile){name, start, "", false}) != OWNER_USER ||
        problem_input(
            problem, (Source){path, 0},
            "Throng needs this name but did not write the file, and so keeps it; move it away");
    free(path);
    return may;
}

Owner directory_owner(const char *directory, const char *name) {
    const ResultFile *file = result_files;
    while (strcmp(file->name, name) != 0) {
        file++;
    }
    char *path = file_path(directory, name);
    Owner owner = owner_of(path, file);
    free(path);
    return owner;
}

bool directory_holds(const char *directory, const char *name) {
    char *path = file_path(directory, name);
    bool holds = access(path, F_OK) == 0;
    free(path);
    return holds;
}

bool directory_is_possible(const char *directory, Problem *problem) {
    struct stat entry;
    if (stat(directory, &entry) == 0 ? !S_ISDIR(entry.st_mode) : errno == ENOTDIR) {
        return problem_input(problem, (Source){directory, 0},
                             "a file stands where this directory would be; choose another with -o");
    }
    return true;
}

bool directory_check(const char *directory, bool force, Problem *problem) {
    if (!directory_is_possible(directory, problem)) {
        return false;
    }
    if (directory_holds(directory, STUDY_FILE) && directory_holds(directory, RUNS_FILE)) {
        return problem_input(problem, (Source){directory, 0},
                             "holds a study; choose another directory with -o");
    }
    bool holds_results = false;
    for (int i = 0; i < RESULT_FILE_COUNT && problem->status == STATUS_OK; i++) {
        char *path = file_path(directory, result_files[i].name);
        Owner owner = owner_of(path, &result_files[i]);
        holds_results |= owner == OWNER_THRONG;
        if (owner == OWNER_USER && !result_files[i].yields) {
            problem_input(problem, (Source){path, 0},
                          "Throng needs this name but did not write the file, so even --force "
                          "keeps it; move it away, or choose another directory with -o");
        }
        free(path);
    }
    if (holds_results && !force) {
        problem_input(problem, (Source){directory, 0},
                      "holds the results of an earlier run; replace them with --force, or choose "
                      "another directory with -o");
    }
    return problem->status == STATUS_OK;
}

static bool create_with_parents(const char *directory, Problem *problem) {
    char *path = memory_copy_text(directory);
    size_t length = strlen(path);
    bool created = true;
    for (size_t end = 1; end <= length && created; end++) {
        if (end == length || directory[end] == '/') {
            path[end] = '\0';
            created = access(path, F_OK) == 0 || mkdir(path, 0777) == 0 || errno == EEXIST ||
                      problem_failure(problem, "cannot create %s: %s", path, strerror(errno));
            path[end] = directory[end];
        }
    }
    free(path);
    return created;
}

static bool remove_results(const char *directory, Problem *problem) {
    bool removed = true;
    for (int i = 0; i < RESULT_FILE_COUNT && removed; i++) {
        char *path = file_path(directory, result_files[i].name);
        removed = owner_of(path, &result_files[i]) != OWNER_THRONG || unlink(path) == 0 ||
                  problem_failure(problem, "cannot remove %s: %s", path, strerror(errno));
        free(path);
    }
    return removed;
}

// Where the file system has no such locks, the run goes on without one.
static bool lock(int descriptor, const char *directory, Problem *problem) {
    return flock(descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK ||
           problem_input(problem, (Source){directory, 0},
                         "another run is writing here; wait for it, or choose another directory "
                         "with -o");
}

// -1 on a problem.
static int create_and_open(const char *directory, Problem *problem) {
    if (!create_with_parents(directory, problem)) {
        return -1;
    }
    int descriptor = open(directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0) {
        problem_failure(problem, "cannot open %s: %s", directory, strerror(errno));
    }
    return descriptor;
}

int directory_await(const char *directory, Problem *problem) {
    int descriptor = create_and_open(directory, problem);
    while (descriptor >= 0 && flock(descriptor, LOCK_EX) != 0 && errno == EINTR) {
    }
    return descriptor;
}

int directory_claim(const char *directory, Problem *problem) {
    int descriptor =
        directory_check(directory, true, problem) ? create_and_open(directory, problem) : -1;
    if (descriptor < 0) {
        return -1;
    }
    if (!lock(descriptor, directory, problem) || !remove_results(directory, problem)) {
        close(descriptor);
        return -1;
    }
    return descriptor;
}
