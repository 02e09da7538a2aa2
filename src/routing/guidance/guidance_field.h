// The scenario's guidance, on the cells of the dynamic potential.
#pragma once

#include "core/backend/buffer.h"
#include "routing/potential/potential_data.h"
#include "site/site.h"

// Writes `Potential.guidance_field` as they are at that time. They change seldom, so the host does
// it.
void guidance_field_upload(Backend *backend, Buffer *buffer, const Site *site, const Layer *layers,
                           int32_t layer_count, double time);
