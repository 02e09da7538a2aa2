#include "sim/measure/roll.h"

#include "core/base/memory_owner.h"
#include "partition/comm/redistribute.h"
#include "sim/parts.h"

enum { FEW_PEOPLE = 10000 }; // below this, threads cost more than they save

struct Roll {
    void *columns[ROLL_COLUMNS]; // in the crowd's order, as int32_t or float
    int32_t *order;              // the places in those of the people inside, by rising id
    size_t count;                // of that order
    int32_t *group_of_class;
    Point origin;
    int threads;
};

static const int FIELDS[ROLL_COLUMNS] = {
    FIELD_NUMBER_id, FIELD_NUMBER_tile,  FIELD_NUMBER_agent_class,
    FIELD_NUMBER_x,  FIELD_NUMBER_y,     FIELD_NUMBER_vx,
    FIELD_NUMBER_vy, FIELD_NUMBER_speed, FIELD_NUMBER_radius};

// Those who have left get the id 0, and a tile becomes its floor.
static void copy_own(Roll *roll, const World *world) {
    const Crowd *crowd = &world->crowd;
    for (int c = 0; c < ROLL_COLUMNS; c++) {
        roll->columns[c] = crowd_fetch_column(crowd, FIELDS[c]);
    }
    float *past_exit = crowd_fetch_column(crowd, FIELD_NUMBER_past_exit);
    int32_t *id = roll->columns[ROLL_ID], *floor = roll->columns[ROLL_FLOOR];
    const int32_t *tile_floor = world->site.site_data.tile_floor;
    for (int32_t i = 0; i < crowd->count.own; i++) {
        id[i] = past_exit[i] > 0 ? 0 : id[i];
        floor[i] = tile_floor[floor[i]];
    }
    free(past_exit);
}

static size_t gather_columns(Roll *roll, const Comm *comm, size_t own) {
    size_t count = 0;
    for (int c = 0; c < ROLL_COLUMNS; c++) {
        void *all = gather_on_all(comm, roll->columns[c], sizeof(int32_t), own, &count);
        free(roll->columns[c]);
        roll->columns[c] = all;
    }
    return count;
}

static void order_by_id(Roll *roll, size_t count, int32_t last_id) {
    const int32_t *id = roll->columns[ROLL_ID];
    int32_t *order = roll->order = NEW(int32_t, last_id + 1UL); // first by id, and from 1
    for (size_t i = 0; i < count; i++) {
        order[id[i]] = (int32_t)i + 1;
    }
    size_t present = 0;
    for (int64_t next = 1; next <= last_id; next++) {
        int32_t place = order[next];
        order[present] = place - 1;
        present += place > 0;
    }
    roll->count = present;
}

// A roll may outlive its simulation, even one that runs out of memory.
static void disown(Roll *roll) {
    for (int c = 0; c < ROLL_COLUMNS; c++) {
        memory_disown(roll->columns[c]);
    }
    memory_disown(roll->order);
    memory_disown(roll->group_of_class);
}

Roll *roll_take(const Simulation *sim, bool of_all_ranks) {
    const World *world = &sim->world;
    const ClassTable *table = &world->site.class_table;
    Roll *roll = NEW(Roll, 1);
    roll->origin = world->scenario->origin;
    roll->threads = sim->options.threads;
    roll->group_of_class = NEW(int32_t, table->classes.count);
    for (size_t c = 0; c < table->classes.count; c++) {
        roll->group_of_class[c] = world->scenario->groups[table->classes.items[c].group].listed_as;
    }
    copy_own(roll, world);
    size_t count = (size_t)world->crowd.count.own;
    if (of_all_ranks && comm_size(sim->comm) > 1) {
        count = gather_columns(roll, sim->comm, count);
    }
    order_by_id(roll, count, scenario_total_people(world->scenario));
    disown(roll);
    return roll;
}

void roll_free(Roll *roll) {
    for (int c = 0; c < ROLL_COLUMNS; c++) {
        free(roll->columns[c]);
    }
    free(roll->order);
    free(roll->group_of_class);
    free(roll);
}

size_t roll_count(const Roll *roll) {
    return roll->count;
}

static void read_whole(const Roll *roll, const int32_t *column, const int32_t *names,
                       int32_t *values) {
#pragma omp parallel for if (roll->count > FEW_PEOPLE) num_threads(roll->threads)
    for (size_t p = 0; p < roll->count; p++) {
        values[p] = names ? names[column[roll->order[p]]] : column[roll->order[p]];
    }
}

static void read_real(const Roll *roll, const float *column, double offset, double *values) {
#pragma omp parallel for if (roll->count > FEW_PEOPLE) num_threads(roll->threads)
    for (size_t p = 0; p < roll->count; p++) {
        values[p] = offset + column[roll->order[p]];
    }
}

void roll_read(const Roll *roll, RollColumn column, void *values) {
    if (column < ROLL_X) {
        read_whole(roll, roll->columns[column], column == ROLL_GROUP ? roll->group_of_class : NULL,
                   values);
    } else {
        double offset = column == ROLL_X ? roll->origin.x : column == ROLL_Y ? roll->origin.y : 0;
        read_real(roll, roll->columns[column], offset, values);
    }
}
