// `throng check`: a run's start-up without a step, and its plot.
#include "api/run.h"

#include "io/report/plot.h"
#include "partition/comm/comm.h"

// The plot is drawn even if the start was refused, since that is when it is needed most.
static void draw_plot(const Comm *comm, const Scenario *scenario, Marks marks, const char *path,
                      PlotNote *note, Error *error) {
    Error own = {0};
    if (comm_rank(comm) == 0) {
        note->is_drawn = plot_write(scenario, marks, path, &own);
        note->unreachable = unreachable_area(scenario, marks, -1);
    }
    if (!comm_agree(comm, &own) && error->status == STATUS_OK) {
        *error = own;
    }
}

bool check_scenario(const Comm *comm, const Scenario *scenario, const char *plot,
                    Estimate *estimate, PlotNote *note, Error *error) {
    if (plot && comm_rank(comm) == 0) {
        plot_check_path(plot, error);
    }
    if (!comm_agree(comm, error)) {
        return false;
    }
    Marks marks = {0};
    simulation_check(comm, scenario, estimate, plot ? &marks : NULL, error);
    if (marks.are_known) {
        draw_plot(comm, scenario, marks, plot, note, error);
    }
    free((void *)marks.marks);
    return error->status == STATUS_OK;
}
