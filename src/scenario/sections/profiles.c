// What people are like: a group's own speeds and sizes, or a mix of named profiles.
#include <math.h>

#include "scenario/sections/people.h"

#define OF_THE_GROUP \
    { .max = NAN }

// The age bands' means are those of Weidmann's curve, and their stair speeds Fruin's. Their spread
// is our assumption: that of all adults.
#define BAND(name, mean, up, down)                                                           \
    {                                                                                        \
        name, 1, {VALUE_NORMAL, mean, 0.26, 0.5, (mean) + 0.66}, OF_THE_GROUP, OF_THE_GROUP, \
            (up) / (mean), (down) / (mean)                                                   \
    }

static const Profile BUILT_IN[] = {
    BAND("adult", ADULT_SPEED, ADULT_STAIR_UP *ADULT_SPEED, ADULT_STAIR_DOWN *ADULT_SPEED),
    BAND("under-30", 1.58, 0.55, 0.76),
    BAND("30-to-50", 1.48, 0.50, 0.65),
    BAND("over-50", 1.25, 0.42, 0.55),
    {"reduced-mobility",
     1,
     {VALUE_UNIFORM, 0.46, 0.76, 0.46, 0.76},
     OF_THE_GROUP,
     OF_THE_GROUP,
     0.32 / 0.61,
     0.42 / 0.61},
};
enum { BUILT_IN_COUNT = sizeof BUILT_IN / sizeof *BUILT_IN };

// The default speed with `laboratory`.
static const Value VOLUNTEERS = {VALUE_NORMAL, 1.4, 0.2, 0.5, 2};

static bool read_stair_factor(const Section *item, const char *key, const Value *speed,
                              double *factor) {
    double typical = value_at(speed, 0.5);
    double on_stairs = NAN;
    if (!read_if_given(item, key, SPEED.range, &on_stairs)) {
        return false;
    }
    *factor = isnan(on_stairs) ? *factor : on_stairs / typical;
    return *factor <= 1 + 1e-2 ||
           refuse(item, node_find(item->node, key),
                  "'%s' is %g m/s, above the typical speed on level ground of %.3g m/s", key,
                  on_stairs, typical);
}

static bool read_speeds(const Section *item, Profile *profile) {
    profile->stair_up = ADULT_STAIR_UP;
    profile->stair_down = ADULT_STAIR_DOWN;
    Trait speed = SPEED;
    if (item->loader->scenario->model.calibration == CALIBRATION_LABORATORY) {
        speed.fallback = VOLUNTEERS;
    }
    return read_trait(item, &speed, &profile->speed) &&
           read_stair_factor(item, "stair_up", &profile->speed, &profile->stair_up) &&
           read_stair_factor(item, "stair_down", &profile->speed, &profile->stair_down);
}

static bool read_profile(const Section *item, Profile *profile) {
    *profile =
        (Profile){.name = item->name, .share = 1, .radius = OF_THE_GROUP, .delay = OF_THE_GROUP};
    return read_speeds(item, profile) &&
           (!node_find(item->node, "radius") || read_trait(item, &RADIUS, &profile->radius)) &&
           (!node_find(item->node, "delay") || read_trait(item, &DELAY, &profile->delay));
}

bool read_profiles(const Section *top) {
    Loader *loader = top->loader;
    int count = 0;
    const Section *items = open_list(top, "profiles", &PROFILE_KEYS, &count);
    loader->profiles = POOL_NEW(&loader->scratch, Profile, count + BUILT_IN_COUNT);
    loader->profile_names = POOL_NEW(&loader->scratch, const char *, count + BUILT_IN_COUNT + 1);
    bool read = items != NULL;
    for (int i = 0; read && i < count + BUILT_IN_COUNT; i++) {
        if (i < count) {
            read = read_profile(items + i, loader->profiles + i);
        } else {
            loader->profiles[i] = BUILT_IN[i - count];
        }
        loader->profile_names[i] = loader->profiles[i].name;
    }
    return read;
}

// Those with a share of 0 are left out. `own` has the group's radius and delay.
static bool read_mix(const Section *item, const Node *node, const Profile *own, Group *group) {
    Loader *loader = item->loader;
    bool is_map = node->kind == NODE_MAP;
    int count = is_map ? node->count : 1;
    Portion *shares = POOL_NEW(&loader->scratch, Portion, count + 1);
    shares->share = 1;
    if (is_map ? !read_shares(item, node, "profile", loader->profile_names, shares)
               : !read_choice(item, "profiles", "profile", loader->profile_names, &shares->index)) {
        return false;
    }
    loader->scenario->has_profiles = true;
    group->profiles = POOL_NEW(loader->store, Profile, count);
    for (int s = 0; s < count; s++) {
        Profile profile = loader->profiles[shares[s].index];
        profile.share = shares[s].share;
        profile.radius = isnan(profile.radius.max) ? own->radius : profile.radius;
        profile.delay = isnan(profile.delay.max) ? own->delay : profile.delay;
        group->profiles[group->profile_count] = profile;
        group->profile_count += profile.share > 0;
    }
    return true;
}

bool read_group_profiles(const Section *item, Group *group) {
    const char *reason = "cannot go with 'profiles', which have their own; set it in a profile";
    const Node *mix = node_find(item->node, "profiles");
    Profile own = {.name = "", .share = 1};
    bool read = (mix ? forbid(item, "speed", reason) && forbid(item, "stair_up", reason) &&
                           forbid(item, "stair_down", reason)
                     : read_speeds(item, &own)) &&
                read_trait(item, &RADIUS, &own.radius) && read_trait(item, &DELAY, &own.delay);
    if (!read || mix) {
        return read && read_mix(item, mix, &own, group);
    }
    group->profiles = POOL_NEW(item->loader->store, Profile, 1);
    group->profiles[group->profile_count++] = own;
    return true;
}
