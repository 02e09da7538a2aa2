// The scenario's guidance, on the cells of the dynamic potential.
#pragma once

#include "core/backend/buffer.h"
#include "routing/potential/potential_data.h"
#include "site/site.h"

// Computes `Potential.guidance_field` for that time. Guidance changes seldom, so the host does
// this.
void guidance_field_upload(Backend *backend, Buffer *buffer, const Site *site, const Layer *layers,
                           int32_t layer_count, double time);
