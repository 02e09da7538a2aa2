#include "routing/static/barred_steps.h"

#include "site/ground/regions.h"

#define BERTH 0.5         // radii that a way keeps from a barrier, so as not to graze its ends
#define WITH_THE_BELT 0.1 // the least cosine between a step on an escalator and its direction

void barriers_add(MeshBuilder *builder, int view, const CrossingLine *line) {
    bool is_used = line->kind != LINE_EXIT || builder->field->uses_exit[line->counter];
    int32_t barred = is_used ? builder->site->barred[line->counter] : 0;
    if (barred & BARS_LEFT) {
        add_wall(&builder->barriers, line->edge, line->counter, view);
    }
    if (barred & BARS_RIGHT) {
        add_wall(&builder->barriers, edge_reversed(line->edge), line->counter, view);
    }
}

bool barriers_block(const MeshBuilder *builder, int view, Edge way) {
    Point from = point_along(way, 0);
    double berth = BERTH * builder->field->radius;
    for (size_t b = 0; b < builder->barriers.count; b++) {
        const Wall *barrier = builder->barriers.items + b;
        if ((barrier->link == 0 || barrier->link == view) && side_of(barrier->edge, from) >= 0) {
            double nearest2 = distance2_between_edges(barrier->edge, way);
            if (edges_cross(barrier->edge, way) ||
                nearest2 < smaller(berth * berth, distance2_to_edge(barrier->edge, from) - 1e-6)) {
                return true;
            }
        }
    }
    return false;
}

static bool fights_belt(Vec belt, Edge way) {
    return length(belt) > 0 &&
           dot(belt, edge_span(way)) < WITH_THE_BELT * length(belt) * edge_size(way);
}

void barriers_mark(MeshBuilder *builder, uint16_t node) {
    Mesh *mesh = builder->mesh;
    Point from = position_of(builder, node);
    if (builder->barriers.count == 0 && !builder->site->site_data.has_belts) {
        return;
    }
    Vec belt = belt_at(&builder->site->site_data, builder->tile, vec((float)from.x, (float)from.y));
    for (int d = 0; d < DIRECTIONS; d++) {
        uint16_t next = mesh->nodes.items[node].next[d];
        if (next != NO_NODE) {
            const Ghost *ghost = mesh_ghost(mesh, next);
            Edge way = edge_between(from, position_of(builder, next));
            bool barred =
                fights_belt(belt, way) || barriers_block(builder, ghost ? ghost->view : 0, way);
            mesh->nodes.items[node].barred |= (uint8_t)(barred << d);
        }
    }
}
