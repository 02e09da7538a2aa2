// The steps of a route mesh that shut and one-way lines, and escalators, rule out.
#pragma once

#include "routing/static/mesh_nodes.h"

// Notes a gate of a view, as far as it bars the field's people.
void barriers_add(MeshBuilder *builder, int view, const CrossingLine *line);
// For a way from one of the tile's nodes into a view.
bool barriers_block(const MeshBuilder *builder, int view, Edge way);
// For one of the tile's nodes, once it is joined.
void barriers_mark(MeshBuilder *builder, uint16_t node);
