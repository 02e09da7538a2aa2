#include "sim/start/start.h"

#include <omp.h>

#include "io/reach.h"
#include "partition/comm/comm.h"
#include "routing/static/route_mesh.h"
#include "sim/start/machine.h"
#include "sim/state/snapshot.h"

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

Estimate estimate_sim(const Simulation *sim) {
    const Site *site = &sim->site;
    const Scenario *scenario = sim->scenario;
    double listed = 0;
    for (int g = 0; g < scenario->group_count; g++) {
        listed += scenario->groups[g].positions ? scenario->groups[g].count : 0;
    }
    double people = scenario->people * (SPARE_ROOM * crowd_bytes_per_person(sim_columns(scenario)) +
                                        2 * sizeof(PersonRow));
    if (scenario_uses_model(scenario, MODEL_IMPLICIT)) {
        people +=
            scenario->people * SPARE_ROOM * (double)solver_person_bytes(scenario, USUAL_DENSITY);
    }
    double grids = (double)site->tiling.count *
                   (double)(sim_tile_bytes(sim) + map_recorder_tile_bytes(scenario) +
                            TILE_BINS * sizeof(int32_t));
    double each_rank = PROGRAM_BYTES + listed * sizeof(Position);
    return (Estimate){
        scenario->people, site->tiling.count, site->layout.wall_count, (int64_t)site->fields.count,
        (int64_t)(larger(people, solver_bytes(site)) + grids + each_rank * comm_size())};
}

static bool check_memory(const Simulation *sim, Error *error) {
    int64_t available = machine_memory_share();
    comm_sum(&available, 1);
    Estimate estimate = estimate_sim(sim);
    if (estimate.memory <= available) {
        return true;
    }
    return error_input(
        error, (SourceLine){sim->scenario->path, 1},
        "%lld people, %lld tiles and %lld route fields need about %.1f GB of memory, and the "
        "limit here is %.1f GB; run on more machines, or make the scenario smaller",
        (long long)estimate.people, (long long)estimate.tiles, (long long)estimate.route_fields,
        (double)estimate.memory / 1e9, (double)available / 1e9);
}

// A GPU only if every rank has one: one slow rank would set the pace for all.
static bool open_gpu(Simulation *sim, BackendChoice choice, Error *error) {
    Error refusal = {0};
    backend_open_cuda(&sim->gpu, comm_node_rank(), &refusal);
    if (comm_agree(&refusal)) {
        sim->backend = &sim->gpu;
    } else if (choice == BACKEND_CUDA) {
        return error_input(error, (SourceLine){"--backend cuda", 0}, "%s; use --backend cpu",
                           refusal.message);
    }
    return true;
}

static bool open_backends(Simulation *sim, const RunOptions *options, Error *error) {
    const char *simd = getenv("THRONG_SIMD");
    sim->threads = options->threads > 0 ? options->threads : machine_default_threads();
    omp_set_num_threads(sim->threads);
    sim->backend = &sim->cpu;
    backend_open_cpu(&sim->cpu, simd && *simd ? simd : NULL, error);
    return comm_agree(error) &&
           (options->backend == BACKEND_CPU || open_gpu(sim, options->backend, error));
}

static bool survey_sim(Simulation *sim, const Scenario *scenario, const RunOptions *options,
                       Error *error) {
    *sim = (Simulation){.scenario = scenario};
    if (!open_backends(sim, options, error)) {
        return false;
    }
    site_survey(&sim->site, scenario);
    return check_memory(sim, error);
}

bool start_sim(Simulation *sim, const Scenario *scenario, const RunOptions *options, Error *error) {
    return survey_sim(sim, scenario, options, error) && sim_build(sim, error);
}

bool start_sim_again(Simulation *sim, const Scenario *scenario, const RunOptions *options,
                     Checkpoint *checkpoint, Error *error) {
    return survey_sim(sim, scenario, options, error) && snapshot_restore(sim, checkpoint, error);
}

// Also where the start was refused: that is when a picture is wanted most.
static bool plot_sim(const Simulation *sim, const char *path, PlotNote *note, Error *error) {
    Marks marks = find_marks(sim);
    Error own = {0};
    if (comm_rank() == 0) {
        note->is_drawn = plot_write(sim->scenario, marks, path, &own);
        note->unreachable = unreachable_area(sim->scenario, marks, -1);
    }
    free((void *)marks.marks);
    if (!comm_agree(&own) && error->status == STATUS_OK) {
        *error = own;
    }
    return error->status == STATUS_OK;
}

bool check_scenario(const Scenario *scenario, const char *plot, Estimate *estimate, PlotNote *note,
                    Error *error) {
    if (plot && comm_rank() == 0) {
        plot_check_path(plot, error);
    }
    if (!comm_agree(error)) {
        return false;
    }
    Simulation sim;
    bool sound = start_sim(&sim, scenario, &(RunOptions){.backend = BACKEND_CPU}, error);
    if (sound) {
        *estimate = estimate_sim(&sim);
    }
    if (plot && sim.crowd.backend) { // which it has once the routes are solved
        sound = plot_sim(&sim, plot, note, error);
    }
    sim_free(&sim);
    return sound;
}
