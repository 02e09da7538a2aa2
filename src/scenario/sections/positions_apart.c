// Finds two listed people on one spot, with a hash table of ids by floor and cell.
#include "scenario/geometry/plane.h"
#include "scenario/sections/people.h"

// m. Large enough that most people need look in one cell only.
#define CELL 0.08

typedef struct {
    const Scenario *scenario;
    int32_t *ids; // 0 in a free slot
    size_t size;
} Table;

typedef struct {
    const Group *group;
    const Position *position;
} Person;

static Person person_by_id(const Scenario *scenario, int32_t id) {
    int low = 0;
    int high = scenario->group_count - 1;
    while (low < high) { // the last group that starts at or before the id
        int middle = (low + high + 1) / 2;
        if (scenario->groups[middle].first_id <= id) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    const Group *group = &scenario->groups[low];
    return (Person){group, &group->positions[id - group->first_id]};
}

static Point place_of(Person person) {
    return (Point){person.position->x, person.position->y};
}

static int cell_of(double coordinate) {
    return (int)((coordinate + SCENARIO_MAX_EXTENT) / CELL);
}

static size_t first_slot(const Table *table, int floor, int column, int row) {
    uint64_t hash = (uint64_t)floor << 40 | (uint64_t)row << 20 | (uint64_t)column;
    hash *= 0x9e3779b97f4a7c15U;
    hash = (hash ^ hash >> 32) * 0x9e3779b97f4a7c15U;
    return (size_t)(hash >> 16) % table->size;
}

static size_t next_slot(const Table *table, size_t slot) {
    return slot + 1 < table->size ? slot + 1 : 0;
}

// The id of someone in the table on the same spot, or 0.
static int32_t find_twin(const Table *table, Person person) {
    Point p = place_of(person);
    for (int row = cell_of(p.y - SCENARIO_SAME_SPOT); row <= cell_of(p.y + SCENARIO_SAME_SPOT);
         row++) {
        for (int column = cell_of(p.x - SCENARIO_SAME_SPOT);
             column <= cell_of(p.x + SCENARIO_SAME_SPOT); column++) {
            size_t slot = first_slot(table, person.group->floor, column, row);
            for (; table->ids[slot]; slot = next_slot(table, slot)) {
                Person other = person_by_id(table->scenario, table->ids[slot]);
                if (other.group->floor == person.group->floor &&
                    segment_length((Segment){p, place_of(other)}) <= SCENARIO_SAME_SPOT) {
                    return table->ids[slot];
                }
            }
        }
    }
    return 0;
}

static void insert(Table *table, Person person, int32_t id) {
    Point p = place_of(person);
    size_t slot = first_slot(table, person.group->floor, cell_of(p.x), cell_of(p.y));
    while (table->ids[slot]) {
        slot = next_slot(table, slot);
    }
    table->ids[slot] = id;
}

static const char *describe_person(Loader *loader, int32_t id) {
    Person person = person_by_id(loader->scenario, id);
    int line = person.position->line;
    return pool_format(&loader->scratch, "person %d of group '%s' at %s (%s%s)",
                       id - person.group->first_id + 1, person.group->name,
                       describe_point(loader, place_of(person)), person.group->positions_file,
                       line ? pool_format(&loader->scratch, ":%d", line) : "");
}

static bool enter_group(Loader *loader, Table *table, const Group *group) {
    for (int32_t i = 0; group->positions && !group->is_source && i < group->count; i++) {
        Person person = {group, &group->positions[i]};
        int32_t id = group->first_id + i;
        int32_t twin = find_twin(table, person);
        if (twin) {
            return error_input(
                loader->error, (SourceLine){group->positions_file, person.position->line},
                "%s and %s are on the same spot; remove one, or put them more "
                "than %g m apart",
                describe_person(loader, twin), describe_person(loader, id), SCENARIO_SAME_SPOT);
        }
        insert(table, person, id);
    }
    return true;
}

bool check_people_apart(Loader *loader) {
    const Scenario *scenario = loader->scenario;
    Table table = {.scenario = scenario, .size = 1};
    for (int i = 0; i < scenario->group_count; i++) {
        table.size += scenario->groups[i].positions ? 2 * (size_t)scenario->groups[i].count : 0;
    }
    table.ids = NEW(int32_t, table.size);
    bool apart = true;
    for (int i = 0; apart && i < scenario->group_count; i++) {
        apart = enter_group(loader, &table, &scenario->groups[i]);
    }
    free(table.ids);
    return apart;
}
