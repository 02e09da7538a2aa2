// The steps of a route mesh that shut and one-way lines, and escalators, rule out.
#pragma once

#include "routing/static/mesh_nodes.h"

// Adds a crossing line of a view, for each side from which it bars the field's people.
void barriers_add(MeshBuilder *builder, int view, const CrossingLine *line);
// Whether a barrier blocks a step from one of the tile's nodes into a view.
bool barriers_block(const MeshBuilder *builder, int view, Edge way);
// Marks the barred steps of one of the tile's nodes, once it is joined.
void barriers_mark(MeshBuilder *builder, uint16_t node);
