// The state of route choice in a checkpoint.
#include <string.h>

#include "partition/comm/comm.h"
#include "routing/choice/choice_tables.h"

// Returns what the stored numbers of passages, slots and nodes stand for. Release its items with
// free().
static TextBuffer describe_network(const RouteChoice *choice) {
    TextBuffer bytes = {0};
    for (size_t b = 0; b < choice->plan.bottlenecks.count; b++) {
        text_add_bytes(&bytes, &choice->plan.bottlenecks.items[b].line, sizeof(Edge));
    }
    for (size_t s = 0; s < choice->plan.sets.count; s++) {
        text_add_bytes(&bytes, &choice->plan.sets.items[s].data, sizeof(SetData));
    }
    for (size_t n = 0; n < choice->graph.nodes.count; n++) {
        text_add_bytes(&bytes, &choice->graph.nodes.items[n].passage, sizeof(int32_t));
    }
    return bytes;
}

// Returns false if the checkpoint is of another network, as when a later version finds other gaps.
static bool archive_network(const RouteChoice *choice, Archive *archive) {
    TextBuffer own = describe_network(choice);
    TextBuffer stored = describe_network(choice);
    ARCHIVE_LIST(archive, stored);
    bool is_same = stored.count == own.count &&
                   (own.count == 0 || memcmp(stored.items, own.items, own.count) == 0);
    free(own.items);
    free(stored.items);
    return is_same;
}

// Rank 0 carries the sums on.
static void archive_passed(RouteChoice *choice, World *world, Archive *archive) {
    size_t count = passage_count(&choice->plan);
    int64_t *passed = NEW(int64_t, count);
    backend_fetch(world->backend, passed, choice->data.passed, 0, count * sizeof *passed);
    comm_sum(world->site.comm, passed, count);
    ARCHIVE_ARRAY(archive, passed, count);
    if (archive->is_reading && comm_rank(world->site.comm) == 0) {
        memcpy(buffer_staging(world->backend, &choice->passed), passed, count * sizeof *passed);
        buffer_upload(world->backend, &choice->passed, count * sizeof *passed);
    }
    free(passed);
}

void route_choice_forget(RouteChoice *choice, World *world) {
    if (!route_choice_is_used(choice)) {
        return;
    }
    choice->updated_at = -1;
    crowd_fill_column(&world->crowd, FIELD_NUMBER_alternative, 0);
    crowd_fill_column(&world->crowd, FIELD_NUMBER_route_slot, 0);
}

void route_choice_archive(RouteChoice *choice, World *world, Archive *archive) {
    if (!route_choice_is_used(choice)) {
        return;
    }
    ARCHIVE(archive, choice->updated_at);
    if (choice->updated_at < 0) {
        return;
    }
    if (!archive_network(choice, archive)) {
        route_choice_forget(choice, world);
        return;
    }
    choice_tables_update(choice, world);
    archive_passed(choice, world, archive);
    ARCHIVE_ARRAY(archive, choice->services, choice->plan.bottlenecks.count);
    archive_bytes(archive, buffer_staging(world->backend, &choice->forecast),
                  forecast_bytes(choice));
    if (archive->is_reading) {
        estimate_rates(&choice->plan.bottlenecks, choice->services, choice->rates);
        buffer_upload(world->backend, &choice->forecast, forecast_bytes(choice));
        world->backend->calls->wait(world->backend);
    }
}
