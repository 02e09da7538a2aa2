#include "sim/measure/queues/review_scope.h"

#include "sim/measure/queues/idle_routes.h"

// The plan is cut into squares, and those up to SQUARES_AROUND from someone who waits are covered.
#define SQUARE 100.0 // m
enum { SQUARES_AROUND = 2, SQUARES_ACROSS = 2 * (int)(SCENARIO_MAX_EXTENT / SQUARE) };
#define FITTING_SHARE 0.9 // of those who wait, whose bodies the ways must be wide enough for

typedef struct {
    double radius; // m; 0 if there is nothing to review
    bool has_waiting[SQUARES_ACROSS][SQUARES_ACROSS];
} Plan;

static int square_at(double coordinate) {
    int square = floor_div(coordinate, SQUARE) + SQUARES_ACROSS / 2;
    return square < 0 ? 0 : square < SQUARES_ACROSS ? square : SQUARES_ACROSS - 1;
}

// Marks where someone has been held up for LEAST_WAIT, and counts such entries by route field.
// Returns how many there are.
static int64_t mark_long_waits(const Site *site, const QueueLog *log, Plan *plan,
                               int64_t *by_field) {
    float *held_for = NEW(float, log->tracers);
    int64_t count = 0;
    for (size_t check = 1; check < log->checks.count; check++) {
        float interval = (float)(queue_log_time(log, check) - queue_log_time(log, check - 1));
        size_t end = queue_log_first_entry(log, check + 1);
        for (size_t e = queue_log_first_entry(log, check); e < end; e++) {
            const LogEntry *entry = log->entries.items + e;
            int32_t field = site->class_table.classes.items[entry->agent_class].field;
            held_for[entry->tracer] += entry->is_held ? interval : 0;
            if (entry->is_held && held_for[entry->tracer] > LEAST_WAIT - 0.5 && field >= 0) {
                plan->has_waiting[square_at(entry->y)][square_at(entry->x)] = true;
                by_field[field]++;
                count++;
            }
        }
    }
    free(held_for);
    return count;
}

// A few wheelchairs must not close the seat rows to everyone.
static double common_radius(const Site *site, const int64_t *by_field, int64_t total) {
    const FieldSpec *fields = site->fields.items;
    double least = site->scenario->max_radius;
    for (size_t f = 0; f < site->fields.count; f++) {
        int64_t fitting = 0;
        for (size_t other = 0; other < site->fields.count; other++) {
            fitting += fields[other].radius <= fields[f].radius ? by_field[other] : 0;
        }
        if ((double)fitting >= FITTING_SHARE * (double)total) {
            least = smaller(least, fields[f].radius);
        }
    }
    return least;
}

static void draw_plan(const Site *site, const QueueLog *log, const StallFinding *stalls,
                      size_t stall_count, Plan *plan) {
    int64_t *by_field = NEW(int64_t, site->fields.count);
    int64_t waits = mark_long_waits(site, log, plan, by_field);
    for (size_t s = 0; s < stall_count; s++) {
        plan->has_waiting[square_at(stalls[s].stall.y)][square_at(stalls[s].stall.x)] = true;
    }
    plan->radius = waits > 0 || stall_count > 0 ? common_radius(site, by_field, waits) : 0;
    free(by_field);
}

static bool is_near_waiting(const Plan *plan, Point point) {
    double reach = SQUARES_AROUND * SQUARE;
    for (int row = square_at(point.y - reach); row <= square_at(point.y + reach); row++) {
        for (int column = square_at(point.x - reach); column <= square_at(point.x + reach);
             column++) {
            if (plan->has_waiting[row][column]) {
                return true;
            }
        }
    }
    return false;
}

ReviewScope review_scope(const Site *site, const QueueLog *log, const StallFinding *stalls,
                         size_t stall_count) {
    Plan *plan = NEW(Plan, 1);
    if (comm_rank(site->comm) == 0) {
        draw_plan(site, log, stalls, stall_count, plan);
    }
    comm_broadcast(site->comm, plan, sizeof *plan);
    ReviewScope scope = {plan->radius == 0, plan->radius, NEW(bool, site->domain.own)};
    for (int32_t tile = 0; tile < site->domain.own && !scope.is_empty; tile++) {
        TileKey key = site_tile_key(site, tile);
        scope.tiles[tile] =
            is_near_waiting(plan, tile_box(key.column, key.row, site->tiling.size).low);
    }
    free(plan);
    return scope;
}
