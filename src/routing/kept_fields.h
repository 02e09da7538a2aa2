// The values of the route fields, kept through a run so that a door's change can be repaired near
// the door. Only static fields are repaired. A dynamic potential or a choice of routes needs the
// meshes of the whole site anyway, so with either of them nothing is kept.
#pragma once

#include "routing/static/route_field.h"

// Where the closures of the moment leave no route, people follow that for the lasting closures, and
// wait at a door that will open. The second layer is there only if the two can differ.
enum { LASTING_LAYER, CURRENT_LAYER, MAX_LAYERS };

// Starts zeroed, which is with nothing kept.
typedef struct {
    int32_t layer_count;
    int32_t *barred[MAX_LAYERS]; // the closures that each layer was solved for
    float **values;              // by field and layer, as in `RouteField`
    size_t value_count;
} KeptFields;

// Returns how many layers the site needs, which is 0 if nothing is to be kept.
int32_t layers_to_keep(const Site *site);
// Starts to keep the layers that the site needs, for the site's present closures. Their values are
// undefined.
void kept_fields_create(KeptFields *kept, const Site *site);
void kept_fields_free(KeptFields *kept);
// Makes room for the values of the tiles that the rank now has.
void kept_fields_resize(KeptFields *kept, const Site *site);
// Copies a field that was solved for the present closures into every layer.
void kept_fields_set(KeptFields *kept, const RouteField *field, int32_t number);
// Writes or reads all but the values, which go with the tiles' records. An empty archive is read as
// nothing kept.
void kept_fields_archive(KeptFields *kept, const Site *site, Archive *archive);

// Collective. Brings the fields, the steering points and the site's closures up to that time. With
// `afresh`, or if nothing has been kept so far, it solves the whole site.
void kept_fields_update(KeptFields *kept, Site *site, double time, bool afresh);
