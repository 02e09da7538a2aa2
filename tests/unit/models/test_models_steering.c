// The personal space map against a fine raster, and sampled RVO against a fine search.
#include "../scenario/support.h"

#include "core/agents/person.h"
#include "models/personal_space/space_map.h"
#include "models/rvo/rvo.h"

enum { TRIALS = 300, OTHERS = 6, PIXELS = 120 /* to an axis */ };

#define PAPERS_PIXEL (0.1 / 0.8) // of an idle space's axis

static const SpaceLaw LAW = {.idle_radius = 0.8F, .moving_radius = 0.5F, .stretch = 0.4F};

static Vec anywhere(double shortest, double longest) {
    double angle = draw(0, 2 * M_PI);
    return times(vec((float)cos(angle), (float)sin(angle)), (float)draw(shortest, longest));
}

static PersonalSpace random_space(Vec place) {
    return space_of(&LAW, place, anywhere(0, 2), anywhere(1, 1), (float)draw(0.9, 1.1),
                    draw(0, 1) < 0.2 ? 0.9F : 1);
}

static double cost_at(const PersonalSpace *space, Vec point) {
    Vec offset = minus(point, space->place);
    double ahead = dot(offset, space->facing);
    double size2 = pow(ahead / (ahead > 0 ? space->ahead : space->behind), 2) +
                   pow(cross(offset, space->facing) / space->aside, 2);
    return size2 < 1 ? size2 + space->weakness : INFINITY;
}

static bool is_behind_wall(Edge wall, Vec point) {
    Vec a = edge_start(wall);
    Vec b = edge_end(wall);
    return cross(point, a) * cross(point, b) < 0 &&
           cross(a, b) * cross(minus(a, point), minus(b, point)) < 0;
}

static Share raster_share(const PersonalSpace *own, const PersonalSpace *others, Edge wall) {
    double all = 0;
    double held = 0;
    double moment[2] = {0};
    for (int pixel = 0; pixel < 2 * PIXELS * PIXELS; pixel++) {
        int row = pixel / PIXELS;
        float x = ((float)(pixel % PIXELS) + 0.5F) / PIXELS;
        float y = ((float)row + 0.5F) / PIXELS - 1;
        Vec point =
            plus(times(own->facing, x * own->ahead), times(leftward(own->facing), y * own->aside));
        double mine = cost_at(own, point);
        bool holds = mine < INFINITY && !is_behind_wall(wall, point);
        for (int k = 0; k < OTHERS && holds; k++) {
            holds = mine < cost_at(others + k, point);
        }
        all += mine < INFINITY;
        held += holds;
        moment[0] += holds ? x : 0;
        moment[1] += holds ? y : 0;
    }
    return (Share){(float)(1 - held / all),
                   vec((float)(moment[0] / held - 4 / (3 * M_PI)), (float)(moment[1] / held))};
}

static void centroids_agree_with_a_raster(void **state) {
    (void)state;
    double total_miss = 0;
    double total_shift = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        PersonalSpace own = random_space(vec(0, 0));
        PersonalSpace others[OTHERS];
        SpaceMap map;
        start_map(&map);
        double spread = draw(0.7, 2.5);
        for (int k = 0; k < OTHERS; k++) {
            others[k] = random_space(anywhere(0.45, spread));
            yield_to(&map, &own, others + k, true);
        }
        Vec foot = anywhere(0.2, 1.5);
        Vec end = plus(foot, times(unit(leftward(foot)), (float)draw(0, 2)));
        Vec begin = minus(foot, unit(leftward(foot)));
        Edge wall = {begin.x, begin.y, end.x, end.y};
        yield_to_wall(&map, &own, vec(0, 0), wall, true);

        Share found = measure_share(&map);
        Share exact = raster_share(&own, others, wall);
        assert_near(found.lost, exact.lost, 0.1);
        assert_near(length(minus(found.shift, exact.shift)), 0, PAPERS_PIXEL);
        total_miss += length(minus(found.shift, exact.shift));
        total_shift += length(exact.shift);
    }
    assert_true(total_miss < PAPERS_PIXEL / 6 * TRIALS && total_shift > 0.1 * TRIALS);
}

static void the_space_has_the_papers_sizes(void **state) {
    (void)state;
    PersonalSpace idle = space_of(&LAW, vec(0, 0), vec(0, 0), vec(1, 0), 1, 1);
    PersonalSpace walking = space_of(&LAW, vec(0, 0), vec(0, 1.4F), vec(0, 1), 1, 1);
    PersonalSpace running = space_of(&LAW, vec(0, 0), vec(0, 4), vec(0, 1), 1, 1);
    assert_true(idle.ahead == 0.8F && idle.behind == 0.8F && idle.aside == 0.8F);
    assert_near(walking.aside, 0.5, 1e-6);
    assert_near(walking.ahead, 0.5 + 0.4 * 1.4, 1e-6);
    assert_near(walking.facing.y, 1, 1e-6);
    assert_true(running.aside < walking.aside && running.ahead > 2);
}

// Eq. 16, with the ray of eq. 15 followed until it meets the neighbour.
static double penalty_of(const Neighbourhood *at, Vec preferred, Vec velocity, double caution) {
    double soonest = INFINITY;
    for (int k = 0; k < at->contacts.count; k++) {
        Contact with = contact_at(&at->contacts, k);
        Vec ray = minus(times(velocity, 2), plus(at->intent.velocity, with.velocity));
        double aside = cross(unit(ray), with.offset);
        double way =
            dot(unit(ray), with.offset) - sqrt(with.touching * with.touching - aside * aside);
        soonest = way > 0 ? fmin(soonest, way / length(ray)) : soonest;
    }
    return caution / soonest + length(minus(velocity, preferred));
}

static void sampling_finds_nearly_the_least_penalty(void **state) {
    (void)state;
    static RvoArguments arguments = {.sampling = {0.5F, 64}};
    static Quad others[OTHERS * NEIGHBOUR_DATA_QUADS];
    static Neighbourhood at = {.max_speed = 1.5F,
                               .contacts = {.count = OTHERS, .own.neighbour_data = others}};
    double excess = 0;
    double gain = 0;
    for (int32_t trial = 0; trial < TRIALS; trial++) {
        at.intent.velocity = anywhere(0, 1.4);
        for (int k = 0; k < OTHERS; k++) {
            Vec offset = anywhere(0.5, 3);
            Vec velocity = anywhere(0, 1.4);
            NeighbourData other = {{{offset.x, offset.y, velocity.x, velocity.y}},
                                   {{1, 0, 0.4F, 0}}};
            store_neighbour_data(others, k, other);
            at.contacts.found.list->index[k] = k;
        }
        VelocitySearch search = {.preferred = anywhere(1.3, 1.3)};
        list_obstacles(&at, &search);
        arguments.context.people.id = &trial;
        Vec found = sample_velocities(&arguments.context, (Batch){0, 1, 0}, &at, &search);
        double penalty = penalty_of(&at, search.preferred, found, 0.5);
        double least = penalty;
        for (int tried = 0; tried < 5000; tried++) {
            least = fmin(least, penalty_of(&at, search.preferred, anywhere(0, 1.5), 0.5));
        }
        excess += penalty - least;
        gain += penalty_of(&at, search.preferred, search.preferred, 0.5) - least;
    }
    assert_true(gain > 0.2 * TRIALS && excess < 0.03 * gain);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(centroids_agree_with_a_raster),
        cmocka_unit_test(the_space_has_the_papers_sizes),
        cmocka_unit_test(sampling_finds_nearly_the_least_penalty),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
