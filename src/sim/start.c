#include "sim/start.h"

#include <omp.h>

#include "partition/comm.h"
#include "sim/machine.h"
#include "sim/reach.h"
#include "sim/snapshot.h"
#include "site/route_mesh.h"

#define PROGRAM_BYTES 40e6 // a rank's libraries and buffers
#define USUAL_DENSITY 2.0  // per m²
#define SPARE_ROOM 1.25    // the halo, and arrays that grow in steps

// Solving a field takes a value for each cell, and a mesh for each tile that has a wall.
static double solver_bytes(const Site *site) {
    const Scenario *scenario = site->scenario;
    double outline = 0;
    for (int f = 0; f < scenario->floor_count; f++) {
        outline += shape_perimeter(&scenario->floors[f].walkable);
    }
    double walled_tiles = smaller(2 * outline / scenario->tile, site->tiling.count);
    double cells = pow(scenario->cells_per_tile + 2, 2);
    return site->fields.count
               ? cells * (site->tiling.count * (double)sizeof(float) + walled_tiles * sizeof(Node))
               : 0;
}

Estimate estimate_world(const World *world) {
    const Site *site = &world->site;
    const Scenario *scenario = world->scenario;
    double listed = 0;
    for (int g = 0; g < scenario->group_count; g++) {
        listed += scenario->groups[g].positions ? scenario->groups[g].count : 0;
    }
    double people =
        scenario->people *
        (SPARE_ROOM * crowd_bytes_per_person(world_columns(scenario)) + 2 * sizeof(PersonRow));
    if (scenario_uses_model(scenario, MODEL_IMPLICIT)) {
        people +=
            scenario->people * SPARE_ROOM * (double)solver_person_bytes(scenario, USUAL_DENSITY);
    }
    double grids = (double)site->tiling.count *
                   (double)(world_tile_bytes(world) + mapper_tile_bytes(scenario) +
                            TILE_BINS * sizeof(int32_t));
    double each_rank = PROGRAM_BYTES + listed * sizeof(Position);
    return (Estimate){
        scenario->people, site->tiling.count, site->layout.wall_count, (int64_t)site->fields.count,
        (int64_t)(larger(people, solver_bytes(site)) + grids + each_rank * comm_size())};
}

static bool check_memory(const World *world, Problem *problem) {
    int64_t available = machine_memory_share();
    comm_sum(&available, 1);
    Estimate estimate = estimate_world(world);
    if (estimate.memory <= available) {
        return true;
    }
    return problem_input(
        problem, (Source){world->scenario->path, 1},
        "%lld people, %lld tiles and %lld route fields need about %.1f GB of memory, and the "
        "limit here is %.1f GB; run on more machines, or make the scenario smaller",
        (long long)estimate.people, (long long)estimate.tiles, (long long)estimate.route_fields,
        (double)estimate.memory / 1e9, (double)available / 1e9);
}

// A GPU only if every rank has one: one slow rank would set the pace for all.
static bool open_gpu(World *world, BackendChoice choice, Problem *problem) {
    Problem refusal = {0};
    backend_open_cuda(&world->gpu, comm_node_rank(), &refusal);
    if (comm_agree(&refusal)) {
        world->backend = &world->gpu;
    } else if (choice == BACKEND_CUDA) {
        return problem_input(problem, (Source){"--backend cuda", 0}, "%s; use --backend cpu",
                             refusal.message);
    }
    return true;
}

static bool open_backends(World *world, const RunOptions *options, Problem *problem) {
    const char *simd = getenv("THRONG_SIMD");
    world->threads = options->threads > 0 ? options->threads : machine_default_threads();
    omp_set_num_threads(world->threads);
    world->backend = &world->cpu;
    backend_open_cpu(&world->cpu, simd && *simd ? simd : NULL, problem);
    return comm_agree(problem) &&
           (options->backend == BACKEND_CPU || open_gpu(world, options->backend, problem));
}

static bool survey_world(World *world, const Scenario *scenario, const RunOptions *options,
                         Problem *problem) {
    *world = (World){.scenario = scenario};
    if (!open_backends(world, options, problem)) {
        return false;
    }
    site_survey(&world->site, scenario);
    return check_memory(world, problem);
}

bool start_world(World *world, const Scenario *scenario, const RunOptions *options,
                 Problem *problem) {
    return survey_world(world, scenario, options, problem) && world_build(world, problem);
}

bool start_world_again(World *world, const Scenario *scenario, const RunOptions *options,
                       Checkpoint *checkpoint, Problem *problem) {
    return survey_world(world, scenario, options, problem) &&
           snapshot_restore(world, checkpoint, problem);
}

// Also where the start was refused: that is when a picture is wanted most.
static bool plot_world(const World *world, const char *path, PlotNote *note, Problem *problem) {
    Marks marks = find_marks(world);
    Problem own = {0};
    if (comm_rank() == 0) {
        note->is_drawn = plot_write(world->scenario, marks, path, &own);
        note->unreachable = unreachable_area(world->scenario, marks, -1);
    }
    free((void *)marks.marks);
    if (!comm_agree(&own) && problem->status == STATUS_OK) {
        *problem = own;
    }
    return problem->status == STATUS_OK;
}

bool check_scenario(const Scenario *scenario, const char *plot, Estimate *estimate, PlotNote *note,
                    Problem *problem) {
    if (plot && comm_rank() == 0) {
        plot_check_path(plot, problem);
    }
    if (!comm_agree(problem)) {
        return false;
    }
    World world;
    bool sound = start_world(&world, scenario, &(RunOptions){.backend = BACKEND_CPU}, problem);
    if (sound) {
        *estimate = estimate_world(&world);
    }
    if (plot && world.crowd.backend) { // which it has once the routes are solved
        sound = plot_world(&world, plot, note, problem);
    }
    world_free(&world);
    return sound;
}
