// Gathers what each of this rank's tiles can see into the flat arrays that kernels read.
#pragma once

#include "site/site.h"

// Leaves the route fields blank.
void site_data_create(Site *site);
// Rebuilds all that belongs to tiles, for another domain. The route fields are blank again.
void site_data_build_tiles(Site *site);
void site_data_free(Site *site);

// Gives `SiteData` ownership of an array in place of any that it had, and notes its size for
// whoever copies or frees it.
void site_data_set_array(Site *site, SiteArray array, void *memory);
#define SET_SITE_ARRAY(site, member, array, count)                                                 \
    site_data_set_array(                                                                           \
        site, (SiteArray){offsetof(SiteData, member), (count) * sizeof *(site)->site_data.member}, \
        array)
#define NEW_SITE_ARRAY(site, member, count) \
    SET_SITE_ARRAY(site, member, memory_zeroed(count, sizeof *(site)->site_data.member), count)

// Fills the `Walls` at that offset in `SiteData`.
void site_data_set_walls(Site *site, size_t member, const WallList *list);
