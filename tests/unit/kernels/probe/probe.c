#include "probe.h"

#include "core/agents/person.h"
#include "models/orca/orca.h"

static void list_neighbours(const KernelContext *context, int32_t tile, NeighbourList *lists) {
    int32_t end = context->bin_start[(tile + 1L) * TILE_BINS];
    for (int32_t first = context->bin_start[(int64_t)tile * TILE_BINS]; first < end;
         first += LANES) {
        Batch batch = {first, end - first < LANES ? end - first : LANES, tile};
        Bodies bodies = read_bodies(context, batch);
        Neighbours found;
        find_neighbours(context, batch, &bodies, &found);
        for (int lane = 0; lane < batch.count; lane++) {
            NeighbourList *list = lists + first + lane;
            *list = (NeighbourList){0};
            for (int k = 0; k < found.count; k++) {
                if (mask_bits(has_neighbour(&found, k)) >> lane & 1) {
                    list->index[list->count++] = lane_int(*neighbour_index(&found, k), lane);
                }
            }
        }
    }
}

// One member of LANES consecutive puzzles, given the first one's.
static Floats across_puzzles(const float *member) {
    return gather(member, lane_numbers() * (int32_t)(sizeof(Puzzle) / sizeof(float)));
}

static void solve(const Puzzle *puzzles, int count, int hard, Answer *answers) {
    for (int first = 0; first < MAX_LANES; first += LANES) {
        const Puzzle *puzzle = puzzles + first;
        LinearProgram program = {.count = count, .hard = hard};
        program.max_speed = across_puzzles(&puzzle->max_speed);
        for (int p = 0; p < count; p++) {
            const Plane *plane = puzzle->planes + p;
            program.planes[p] =
                half_plane(every_lane(), vec(across_puzzles(&plane->x), across_puzzles(&plane->y)),
                           across_puzzles(&plane->limit));
        }
        Vec velocity = solve_program(&program, vec(across_puzzles(&puzzle->preferred_x),
                                                   across_puzzles(&puzzle->preferred_y)));
        float x[LANES];
        float y[LANES];
        store_first(x, velocity.x, LANES);
        store_first(y, velocity.y, LANES);
        for (int lane = 0; lane < LANES; lane++) {
            answers[first + lane] = (Answer){x[lane], y[lane]};
        }
    }
}

static Vec across_meetings(const float *x, const float *y) {
    Ints places = lane_numbers() * (int32_t)(sizeof(Meeting) / sizeof(float));
    return vec(gather(x, places), gather(y, places));
}

// Each lane's person stands at the origin, and has no radius.
static void meet(const KernelContext *context, const Meeting *meeting, int count, Quad *data,
                 Neighbourhood *at) {
    *at =
        (Neighbourhood){.max_speed = splat(context->avoidance.max_speed), .contacts.count = count};
    at->intent.velocity = across_meetings(&meeting->vx, &meeting->vy);
    Observers own = {.neighbour_data = data};
    Neighbours found = {.count = count};
    for (int k = 0; k < count; k++) {
        for (int lane = 0; lane < LANES; lane++) {
            Other other = meeting[lane].others[k];
            NeighbourData packed = {{{other.x, other.y, other.vx, other.vy}},
                                    {{0, 0, meeting[lane].touching, 0}}};
            store_neighbour_data(data, k * LANES + lane, packed);
        }
#if LANES == 1
        found.list->index[k] = k;
        at->contacts.own = own;
        at->contacts.found = found;
#else
        found.index[k] = lane_numbers() + k * LANES;
        at->contacts.with[k] = read_contact(&own, &found, k);
#endif
    }
}

static void avoid(const KernelContext *context, const Meeting *meetings, int count,
                  Avoidances *results) {
    for (int first = 0; first < MAX_LANES; first += LANES) {
        Neighbourhood at;
        Quad data[MAX_PLANES * LANES * NEIGHBOUR_DATA_QUADS];
        meet(context, meetings + first, count, data, &at);
        Vec preferred = across_meetings(&meetings[first].preferred_x, &meetings[first].preferred_y);
        LinearProgram program = {0};
        start_program(context, &at, &program);
        add_people(context, &at, 0, count, &program);
        Vec whole = solve_program(&program, preferred);
        Vec lazy = avoid_neighbours(context, &at, preferred);
        for (int lane = 0; lane < LANES; lane++) {
            results[first + lane] =
                (Avoidances){{lane_float(lazy.x, lane), lane_float(lazy.y, lane)},
                             {lane_float(whole.x, lane), lane_float(whole.y, lane)},
                             neighbours_that_matter(context, &at, 0, preferred) < count};
        }
    }
}

const KernelProbe PROBE = {list_neighbours, solve, avoid};
