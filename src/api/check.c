#include "api/run.h"

#include "io/report/plot.h"
#include "partition/comm/comm.h"

// It is drawn also where the start was refused, since that is when a picture is wanted most.
static void draw_plot(const Scenario *scenario, Marks marks, const char *path, PlotNote *note,
                      Error *error) {
    Error own = {0};
    if (comm_rank() == 0) {
        note->is_drawn = plot_write(scenario, marks, path, &own);
        note->unreachable = unreachable_area(scenario, marks, -1);
    }
    if (!comm_agree(&own) && error->status == STATUS_OK) {
        *error = own;
    }
}

bool check_scenario(const Scenario *scenario, const char *plot, Estimate *estimate, PlotNote *note,
                    Error *error) {
    if (plot && comm_rank() == 0) {
        plot_check_path(plot, error);
    }
    if (!comm_agree(error)) {
        return false;
    }
    Marks marks = {0};
    simulation_check(scenario, estimate, plot ? &marks : NULL, error);
    if (marks.are_known) {
        draw_plot(scenario, marks, plot, note, error);
    }
    free((void *)marks.marks);
    return error->status == STATUS_OK;
}
