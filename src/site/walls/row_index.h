// Finds numbered things by the heights in plan that they cover, while more are being added.
#pragma once

#include "core/base/memory.h"
#include "site/geometry.h"

typedef LIST(int32_t) NumberList;

// Starts zeroed.
typedef struct {
    NumberList *rows;
} RowIndex;

void row_index_add(RowIndex *index, Box box, int32_t number);
// Sets `found` to the numbers of all whose boxes touch this one, and of others about as high: in no
// order, and some more than once.
void row_index_find(const RowIndex *index, Box box, NumberList *found);
void row_index_free(RowIndex *index);
