// Runs on any number of ranks. The crowd is a formula, so every row that is read back is known.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <hdf5.h>
#include <jansson.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/memory.h"
#include "io/results/directory.h"
#include "io/results/results.h"
#include "partition/comm/job.h"
#include "sim/catalogue.h"

static Floor floors[] = {
    {.name = "ground", .wkt = "POLYGON ((0 0, 1 0, 1 1, 0 0))"},
    {.name = "upper", .elevation = 3.5, .wkt = "POLYGON ((0 0, 2 0, 2 2, 0 0))"},
};
static Exit exits[] = {{.name = "west"}};
static Group groups[] = {{.name = "fans"}};

static Scenario crowd_of(int32_t people) {
    return (Scenario){.catalogue = &CATALOGUE,
                      .path = "none.yaml",
                      .step = 0.1,
                      .people = people,
                      .fps = 2,
                      .origin = {500000, 5600000},
                      .floors = floors,
                      .floor_count = 2,
                      .exits = exits,
                      .exit_count = 1,
                      .groups = groups,
                      .group_count = 1};
}

// People change ranks all the time, and in some frames one rank has them all.
static bool is_mine(int32_t id, int frame) {
    return (frame % 5 == 0 ? frame : id * 7 + frame) % comm_size(comm_world()) ==
           comm_rank(comm_world());
}

// Some frames are empty.
static bool is_present(int32_t id, int frame) {
    return frame % 11 != 10 && (id + frame) % 4 != 0;
}

static bool add_frames(Results *results, int32_t people, int frames, Error *error) {
    FrameRow *rows = NEW(FrameRow, people);
    bool added = true;
    for (int frame = 0; frame < frames && added; frame++) {
        size_t count = 0;
        for (int32_t id = people; id >= 1; id--) {
            if (is_present(id, frame) && is_mine(id, frame)) {
                rows[count++] =
                    (FrameRow){id, id % 2, 0.125F * (float)id, -0.25F * (float)frame, NAN};
            }
        }
        Sample sample = {.time = frame, .crossings = (int64_t[]){frame, 0}};
        added = results_add_frame(results, frame, rows, count, error) &&
                results_add_sample(results, &sample, error);
    }
    free(rows);
    return added;
}

// Every third person is still inside. The engine's possible faults: `lost` is left out, and
// `doubled` is given twice.
static bool finish(Results *results, int32_t people, int32_t lost, int32_t doubled, Error *error) {
    PersonRow *rows = NEW(PersonRow, people + 1);
    size_t count = 0;
    for (int32_t id = people; id >= 1; id--) {
        for (int copy = id == lost; is_mine(id, 1) && copy <= (id == doubled); copy++) {
            rows[count++] = (PersonRow){.id = id,
                                        .exit = id % 3 ? 0 : PERSON_INSIDE,
                                        .floor = id % 2,
                                        .x = (float)id,
                                        .speed = 1.34F,
                                        .exit_time = id + 0.5};
        }
    }
    Summary summary = {.evacuation_time = NAN, .state_hash = 0xabc, .backend = "", .simd = ""};
    Ending ending = {.people = rows, .people_count = count, .floors_left = (double[2]){0}};
    bool finished = results_finish(results, &ending, &summary, error);
    free(rows);
    return finished;
}

static MemoryFiles in_memory;
static int lock = -1;

static void close_out(Results *results) {
    results_free(results);
    memory_files_free(&in_memory);
    if (lock >= 0) {
        close(lock);
    }
    lock = -1;
}

// NULL on an error.
static Results *open_out(const Scenario *scenario, Error *error) {
    int claimed = comm_rank(comm_world()) == 0 ? directory_claim("out", error) : -1;
    if (!comm_agree(comm_world(), error)) {
        return NULL;
    }
    lock = claimed;
    Results *results =
        results_create(comm_world(), scenario, (Output){"out", &in_memory, 0}, (InputHash){""});
    if (!results_open(results, NULL, error)) {
        close_out(results);
        return NULL;
    }
    return results;
}

static Error write_run(int32_t people, int frames, int32_t lost, int32_t doubled) {
    Scenario scenario = crowd_of(people);
    Error error = {0};
    Results *results = open_out(&scenario, &error);
    bool written = results && add_frames(results, people, frames, &error) &&
                   finish(results, people, lost, doubled, &error);
    close_out(results);
    assert_int_equal(written, error.status == STATUS_OK);
    return error;
}

typedef struct {
    int32_t id, frame, floor;
    double x, y, z;
} ReadRow;

static ReadRow *read_trajectory(size_t *count) {
    hid_t type = H5Tcreate(H5T_COMPOUND, sizeof(ReadRow));
    const char *names[] = {"id", "frame", "floor", "x", "y", "z"};
    for (size_t i = 0; i < 3; i++) {
        H5Tinsert(type, names[i], i * sizeof(int32_t), H5T_NATIVE_INT32);
        H5Tinsert(type, names[3 + i], offsetof(ReadRow, x) + i * sizeof(double), H5T_NATIVE_DOUBLE);
    }
    hid_t file = H5Fopen("out/trajectory.h5", H5F_ACC_RDONLY, H5P_DEFAULT);
    hid_t dataset = H5Dopen2(file, "trajectory", H5P_DEFAULT);
    hid_t space = H5Dget_space(dataset);
    assert_true(space >= 0);
    *count = (size_t)H5Sget_simple_extent_npoints(space);
    ReadRow *rows = NEW(ReadRow, *count);
    assert_true(H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, rows) >= 0);
    H5Sclose(space);
    H5Dclose(dataset);
    H5Fclose(file);
    H5Tclose(type);
    return rows;
}

static void check_trajectory(int32_t people, int frames) {
    size_t count = 0, expected = 0;
    ReadRow *rows = read_trajectory(&count);
    for (int i = 0; i < people * frames; i++) {
        expected += is_present(1 + i % people, i / people);
    }
    assert_int_equal(count, expected);
    int *next_frame = NEW(int, people + 1);
    for (size_t i = 0; i < count; i++) {
        ReadRow row = rows[i];
        assert_in_range(row.id, 1, people);
        assert_in_range(row.frame, i > 0 ? rows[i - 1].frame : 0, frames - 1);
        assert_true(is_present(row.id, row.frame) && row.frame >= next_frame[row.id]);
        assert_true(row.x == 500000 + 0.125 * row.id && row.y == 5600000 - 0.25 * row.frame);
        assert_true(row.floor == row.id % 2 && row.z == 3.5 * row.floor);
        next_frame[row.id] = row.frame + 1;
    }
    struct stat file;
    assert_int_equal(stat("out/trajectory.h5", &file), 0);
    // Whole chunks of 30-byte rows, and none of the space that was claimed to spare.
    size_t chunk = people > 8192 ? people : 8192;
    assert_true((size_t)file.st_size < 30 * chunk * ((count + chunk - 1) / chunk) + 16000);
    free(next_frame);
    free(rows);
}

static void check_people(int32_t people) {
    FILE *file = fopen("out/people.csv", "r");
    char line[128], expected[128], ending[32];
    assert_non_null(fgets(line, sizeof line, file));
    for (int32_t id = 1; id <= people; id++) {
        snprintf(ending, sizeof ending, "west,%d.5", id);
        snprintf(expected, sizeof expected, "%d,fans,1.34,0,%s,0,%s,%d,5600000\n", id,
                 id % 3 ? ending : ",", floors[id % 2].name, 500000 + id);
        assert_non_null(fgets(line, sizeof line, file));
        assert_string_equal(line, expected);
    }
    assert_null(fgets(line, sizeof line, file));
    fclose(file);
}

static void check_summary(int32_t people, int frames) {
    json_t *root = json_load_file("out/summary.json", 0, NULL), *first = NULL;
    const char *hash = NULL;
    int ground = 0, upper = 0, west = 0;
    assert_int_equal(json_unpack(root, "{s:n, s:s, s:o, s:{s:{s:i}, s:{s:i}}, s:{s:{s:i}}}",
                                 "evacuation_time", "state_hash", &hash, "first_inside", &first,
                                 "floors", "ground", "inside", &ground, "upper", "inside", &upper,
                                 "exits", "west", "count", &west),
                     0);
    assert_string_equal(hash, "0000000000000abc");
    assert_int_equal(ground, people / 6);
    assert_int_equal(ground + upper, people / 3);
    assert_int_equal(west, frames > 0 ? frames - 1 : 0);
    assert_int_equal(json_array_size(first), people < 30 ? people / 3 : 10);
    for (size_t i = 0; i < json_array_size(first); i++) {
        json_t *id = json_object_get(json_array_get(first, i), "id");
        assert_int_equal(json_integer_value(id), 3 * (i + 1));
    }
    json_decref(root);
}

static void every_row_comes_back(void **state) {
    (void)state;
    // People and frames: nobody; fewer people than ranks; more frames than are held back; more
    // people than one round of people.csv takes.
    static const int sizes[][2] = {{0, 3}, {1, 0}, {2, 12}, {100, 600}, {100001, 5}};
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        assert_string_equal(write_run(sizes[i][0], sizes[i][1], 0, 0).message, "");
        if (comm_rank(comm_world()) == 0) {
            check_trajectory(sizes[i][0], sizes[i][1]);
            check_people(sizes[i][0]);
            check_summary(sizes[i][0], sizes[i][1]);
        }
    }
}

static void assert_failed(Error error, const char *cause) {
    assert_int_equal(error.status, STATUS_FAILURE);
    assert_non_null(strstr(error.message, cause));
    if (comm_rank(comm_world()) == 0) {
        assert_int_not_equal(access("out/summary.json", F_OK), 0);
        assert_int_not_equal(access("out/summary.json.part", F_OK), 0);
    }
}

static void a_lost_or_doubled_person_is_no_result(void **state) {
    (void)state;
    assert_failed(write_run(20, 1, 20, 0), "person 20 is missing");
    assert_failed(write_run(20, 1, 9, 0), "person 9 is missing");
    assert_failed(write_run(20, 1, 0, 7), "person 7 is one too many");
}

// Each run also has to clear away what the one before left behind.
static void a_write_that_fails_anywhere_fails_everywhere(void **state) {
    (void)state;
    static const struct {
        rlim_t bytes;
        int people, frames;
        const char *message;
    } cases[] = {
        {10, 10, 1, "out/trajectory.h5: File too large"},
        {1000, 10, 1, "out/trajectory.h5: File too large"},
        {100000, 10, 1, "out/trajectory.h5: File too large"},
        {1500000, 200, 600, "out/trajectory.h5: File too large"},
        {400000, 10000, 0, "out/people.csv: File too large"},
    };
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){cases[i].bytes, usual.rlim_max});
        Error error = write_run(cases[i].people, cases[i].frames, 0, 0);
        setrlimit(RLIMIT_FSIZE, &usual);
        assert_failed(error, cases[i].message);
    }
}

static void two_runs_never_share_a_directory(void **state) {
    (void)state;
    Scenario scenario = crowd_of(5);
    Error first = {0}, second = {0};
    Results *results = open_out(&scenario, &first);
    assert_null(open_out(&scenario, &second));
    assert_non_null(strstr(second.message, "another run"));
    assert_true(add_frames(results, 5, 3, &first) && finish(results, 5, 0, 0, &first));
    close_out(results);
    if (comm_rank(comm_world()) == 0) {
        check_trajectory(5, 3);
    }
}

// Claiming a directory removes the results in it, and nothing else should be there.
static bool remove_folder(const char *folder) {
    Error error = {0};
    return close(directory_claim("out", &error)) == 0 && rmdir("out") == 0 && rmdir(folder) == 0;
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_row_comes_back),
        cmocka_unit_test(a_lost_or_doubled_person_is_no_result),
        cmocka_unit_test(a_write_that_fails_anywhere_fails_everywhere),
        cmocka_unit_test(two_runs_never_share_a_directory),
    };
    comm_start(&argc, &argv);
    if (comm_size(comm_world()) > 1) {
        setenv("CMOCKA_TEST_ABORT", "1", 0); // or the other ranks would wait for this one
    }
    char folder[] = "/tmp/throng-results-XXXXXX";
    bool failed = comm_rank(comm_world()) == 0 && !mkdtemp(folder);
    comm_broadcast(comm_world(), folder, sizeof folder);
    failed = failed || chdir(folder) != 0 || cmocka_run_group_tests(tests, NULL, NULL) != 0;
    bool is_first = comm_rank(comm_world()) == 0;
    comm_stop();
    return failed || (is_first && !remove_folder(folder));
}
