#include "routing/choice/set_solver.h"

#include <string.h>

#include "core/base/memory_guard.h"
#include "routing/static/march.h"
#include "routing/static/rounds.h"

// Labels are ranked as if this many people queued at each passage. Otherwise a bank of turnstiles
// would take all the slots from a wide gate further off.
#define RANKING_QUEUE 30.0

// A metre of seat row costs this many times more than on the plain route. People who cut through
// rows would block the gangways that they cross, where no bottleneck counts them.
#define ROW_COST 8.0F

static const Label EMPTY = {INFINITY, UNLABELLED, UNLABELLED};

// A label that has yet to be marched from.
typedef struct {
    Label label;
    uint16_t node;
    Label *seen;  // for a ghost's
    Cut *cut;     // for one that has come through a passage
    float onward; // its value beyond that
} Source;
typedef LIST(Source) Sources;

// A tile at work.
typedef struct {
    const SetSolution *solution;
    int32_t tile;
    const Mesh *mesh;
    Label *own; // the labels of its own nodes
    Sources sources;
} TileWork;

static size_t tile_labels(const SetSolution *solution) {
    return (size_t)solution->field->tile_cells * solution->slots;
}

const Label *labels_at(const SetSolution *solution, int32_t tile, uint16_t node) {
    const Ghost *ghost = mesh_ghost(route_field_mesh(solution->field, tile), node);
    size_t owner = ghost ? ghost_tile(solution->site, tile, ghost) : tile;
    return solution->labels + owner * tile_labels(solution) +
           (size_t)(ghost ? ghost->cell : node) * solution->slots;
}

static const Label *working_labels(const TileWork *work, uint16_t node) {
    return node < work->solution->field->tile_cells
               ? work->own + (size_t)node * work->solution->slots
               : labels_at(work->solution, work->tile, node);
}

int32_t seed_passage(const SetSolution *solution, const Seed *seed) {
    if (seed->exit < 0) {
        return goal_passage(solution->site->scenario);
    }
    return set_leads_to(solution->set, seed->exit) ? passage_through(seed->exit, true) : NO_PASSAGE;
}

static float cost_at(const SetSolution *solution, const Node *node) {
    return node->is_single_file && solution->plan->weighs_queues ? ROW_COST * node->cost
                                                                 : node->cost;
}

Mesh cut_mesh(const SetSolution *solution, int32_t tile) {
    Mesh mesh = *route_field_mesh(solution->field, tile);
    mesh.nodes.items = memcpy(memory_resize(NULL, mesh.nodes.count, sizeof(Node)), mesh.nodes.items,
                              mesh.nodes.count * sizeof(Node));
    for (size_t node = 0; node < mesh.nodes.count; node++) {
        mesh.nodes.items[node].cost = cost_at(solution, mesh.nodes.items + node);
    }
    const CutList *cuts = &solution->tiles[tile].cuts;
    for (size_t c = 0; c < cuts->count; c++) {
        mesh.nodes.items[cuts->items[c].node].barred |= (uint8_t)(1 << cuts->items[c].direction);
    }
    return mesh;
}

// Whether a way only returns to one that starts here, as out of one door and in at the next.
static bool is_roundabout(const Label *here, int32_t slots, Label way) {
    for (const Label *own = here; own < here + slots; own++) {
        if (own->value <= way.value && (own->passage == way.passage || own->passage == way.then)) {
            return true;
        }
    }
    return false;
}

static void add_cut_source(TileWork *work, Cut *cut) {
    int32_t slots = work->solution->slots;
    const Node *nodes = route_field_mesh(work->solution->field, work->tile)->nodes.items;
    const Node *from = nodes + cut->node;
    const Node *to = nodes + from->next[cut->direction];
    const Label *beyond = working_labels(work, from->next[cut->direction]);
    float step =
        (float)larger(cost_at(work->solution, from), cost_at(work->solution, to)) *
        sqrtf((to->x - from->x) * (to->x - from->x) + (to->y - from->y) * (to->y - from->y));
    Label best = {cut->onward - MARCH_TOLERANCE, UNLABELLED, UNLABELLED};
    for (const Label *way = beyond; way < beyond + slots; way++) {
        if (way->value < best.value && way->passage / 2 != cut->passage / 2 &&
            !is_roundabout(working_labels(work, cut->node), slots,
                           (Label){way->value + step, way->passage, way->then})) {
            best = *way;
        }
    }
    if (best.passage != UNLABELLED) {
        Label label = {best.value + step, (uint16_t)cut->passage, best.passage};
        LIST_PUSH(work->sources, (Source){label, cut->node, NULL, cut, best.value});
    }
}

static void add_ghost_sources(TileWork *work) {
    int32_t slots = work->solution->slots;
    Label *seen = work->solution->tiles[work->tile].seen;
    for (size_t g = 0; g < work->mesh->ghosts.count; g++) {
        uint16_t node = work->mesh->ghosts.items[g].node;
        const Label *now = labels_at(work->solution, work->tile, node);
        for (int32_t s = 0; s < slots; s++, seen++) {
            if (now[s].passage != seen->passage || now[s].value < seen->value) {
                LIST_PUSH(work->sources, (Source){now[s], node, seen, NULL, 0});
            }
        }
    }
}

// Returns the lowest, or NULL if there are none.
static const Source *list_sources(TileWork *work) {
    const CutList *cuts = &work->solution->tiles[work->tile].cuts;
    work->sources.count = 0;
    add_ghost_sources(work);
    for (size_t c = 0; c < cuts->count; c++) {
        if (cuts->items[c].passage != NO_PASSAGE) {
            add_cut_source(work, cuts->items + c);
        }
    }
    const Source *lowest = NULL;
    for (size_t s = 0; s < work->sources.count; s++) {
        const Source *source = work->sources.items + s;
        lowest = !lowest || source->label.value < lowest->label.value ? source : lowest;
    }
    return lowest;
}

static float handicap(const SetSolution *solution, uint16_t passage) {
    return solution->handicaps[passage / 2];
}

// Where a label would go in a node's slots, and the value that it must beat there.
typedef struct {
    int32_t slot;
    float value, ceiling;
} Vacancy;

// The label with the lowest value always stays. The others are ranked with their handicaps.
static Vacancy find_vacancy(const SetSolution *solution, const Label *labels, uint16_t passage) {
    int32_t best = 0;
    for (int32_t s = 0; s < solution->slots; s++) {
        if (labels[s].passage == passage || labels[s].passage == UNLABELLED) {
            return (Vacancy){s, labels[s].value, INFINITY}; // Slots fill in order.
        }
        best = labels[s].value < labels[best].value ? s : best;
    }
    Vacancy vacancy = {best, INFINITY, labels[best].value};
    float worst = -INFINITY;
    for (int32_t s = 0; s < solution->slots; s++) {
        float rank = labels[s].value + handicap(solution, labels[s].passage);
        if (s != best && rank > worst) {
            worst = rank;
            vacancy.slot = s;
        }
    }
    vacancy.ceiling = (float)larger(vacancy.ceiling, worst - handicap(solution, passage));
    return vacancy;
}

// One label's values in a tile.
typedef struct {
    float *values, *ceilings;
    uint8_t *slots;
} Layer;

static Layer extract_layer(const TileWork *work, uint16_t passage) {
    size_t nodes = work->mesh->nodes.count;
    Layer layer = {NEW(float, nodes), NEW(float, nodes), NEW(uint8_t, nodes)};
    for (size_t node = 0; node < nodes; node++) {
        Vacancy vacancy =
            find_vacancy(work->solution, working_labels(work, (uint16_t)node), passage);
        layer.values[node] = vacancy.value;
        layer.ceilings[node] = vacancy.ceiling;
        layer.slots[node] = (uint8_t)vacancy.slot;
    }
    return layer;
}

// Marks the label's sources as taken, and returns how many of them are `fresh` nodes to march from.
static size_t take_sources(TileWork *work, uint16_t passage, Layer *layer, uint16_t *fresh) {
    size_t count = 0;
    for (size_t s = 0; s < work->sources.count; s++) {
        const Source *source = work->sources.items + s;
        if (source->label.passage != passage) {
            continue;
        }
        if (source->cut) {
            source->cut->onward = source->onward;
        }
        float bar = (float)smaller(layer->values[source->node], layer->ceilings[source->node]);
        if (source->seen) {
            *source->seen = source->label;
            fresh[count++] = source->node;
        } else if (source->label.value < bar) {
            layer->values[source->node] = source->label.value;
            fresh[count++] = source->node;
        }
    }
    return count;
}

// Returns true if any node has taken the label, or a lower value for it.
static bool march_label(TileWork *work, Label label) {
    Layer layer = extract_layer(work, label.passage);
    uint16_t *fresh = NEW(uint16_t, work->sources.count);
    size_t count = take_sources(work, label.passage, &layer, fresh);
    march(work->mesh, layer.values, layer.ceilings, fresh, count);
    bool fell = false;
    for (int32_t node = 0; node < work->solution->field->tile_cells; node++) {
        Label *slot = work->own + (size_t)node * work->solution->slots + layer.slots[node];
        if (layer.values[node] < (slot->passage == label.passage ? slot->value : INFINITY)) {
            *slot = (Label){layer.values[node], label.passage, label.then};
            fell = true;
        }
    }
    free(fresh);
    free(layer.values);
    free(layer.ceilings);
    free(layer.slots);
    return fell;
}

static bool march_from_seeds(TileWork *work) {
    for (size_t s = 0; s < work->mesh->seeds.count; s++) {
        const Seed *seed = work->mesh->seeds.items + s;
        int32_t passage = seed_passage(work->solution, seed);
        if (passage != NO_PASSAGE) {
            Label label = {seed_value(work->mesh, seed), (uint16_t)passage, UNLABELLED};
            LIST_PUSH(work->sources, (Source){.label = label, .node = seed->node});
        }
    }
    bool fell = false;
    for (size_t s = 0; s < work->sources.count; s++) {
        size_t first = 0;
        while (work->sources.items[first].label.passage != work->sources.items[s].label.passage) {
            first++;
        }
        fell |= first == s && march_label(work, work->sources.items[s].label);
    }
    return fell;
}

static void *advance_tile(void *solver, int32_t tile, double front) {
    SetSolution *solution = solver;
    size_t bytes = tile_labels(solution) * sizeof(Label);
    Mesh mesh = cut_mesh(solution, tile);
    TileWork work = {
        .solution = solution,
        .tile = tile,
        .mesh = &mesh,
        .own = memcpy(memory_resize(NULL, bytes, 1), labels_at(solution, tile, 0), bytes)};
    bool fell = !solution->tiles[tile].seeded && march_from_seeds(&work);
    solution->tiles[tile].seeded = true;
    for (const Source *next = NULL; (next = list_sources(&work)) && next->label.value <= front;) {
        fell |= march_label(&work, next->label);
    }
    free(work.sources.items);
    free(mesh.nodes.items);
    if (!fell) {
        free(work.own);
        return NULL;
    }
    return work.own;
}

static float lowest_source(void *solver, int32_t tile) {
    const SetSolution *solution = solver;
    TileWork work = {.solution = solution,
                     .tile = tile,
                     .mesh = route_field_mesh(solution->field, tile),
                     .own = solution->labels + tile * tile_labels(solution)};
    if (!solution->tiles[tile].seeded && work.mesh->seeds.count > 0) {
        return 0;
    }
    const Source *lowest = list_sources(&work);
    float value = lowest ? lowest->label.value : INFINITY;
    free(work.sources.items);
    return value;
}

static Label *empty_labels(size_t count) {
    Label *labels = memory_resize(NULL, count, sizeof *labels);
    for (size_t i = 0; i < count; i++) {
        labels[i] = EMPTY;
    }
    return labels;
}

static void start_tile(SetSolution *solution, int32_t tile) {
    const Mesh *mesh = route_field_mesh(solution->field, tile);
    solution->tiles[tile] =
        (SetTile){find_cuts(solution->site, solution->plan, solution->set, tile, mesh),
                  empty_labels(mesh->ghosts.count * solution->slots), false};
}

void set_solve(SetSolution *solution, const ChoicePlan *plan, const ChoiceSet *set,
               const RouteField *field) {
    const Site *site = field->site;
    *solution = (SetSolution){site,
                              plan,
                              set,
                              field,
                              set->data.slots.count,
                              .handicaps = NEW(float, plan->bottlenecks.count),
                              .tiles = NEW(SetTile, site->domain.own)};
    solution->labels = empty_labels(site->domain.count * tile_labels(solution));
    for (size_t b = 0; b < plan->bottlenecks.count && set->has_passages; b++) {
        solution->handicaps[b] =
            (float)(RANKING_QUEUE * plan->speed / plan->bottlenecks.items[b].rate);
    }
    MemoryGuard guard = memory_guard_for_threads();
#pragma omp parallel for schedule(dynamic, 4)
    for (int32_t tile = 0; tile < site->domain.own; tile++) {
        MEMORY_GUARD(&guard, start_tile(solution, tile));
    }
    memory_guard_pass_on(&guard);
    solve_in_rounds(site,
                    (TileSolver){solution, solution->labels, tile_labels(solution) * sizeof(Label),
                                 advance_tile, lowest_source, NULL});
}

void set_solution_free(SetSolution *solution) {
    for (int32_t tile = 0; tile < solution->site->domain.own; tile++) {
        free(solution->tiles[tile].cuts.items);
        free(solution->tiles[tile].seen);
    }
    free(solution->tiles);
    free(solution->labels);
    free(solution->handicaps);
}
