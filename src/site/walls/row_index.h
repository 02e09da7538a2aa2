// An index of numbered boxes by their range of y, which can be searched while more are being added.
#pragma once

#include "core/base/memory.h"
#include "site/geometry.h"

typedef LIST(int32_t) NumberList;

// Starts zeroed.
typedef struct {
    NumberList *rows;
} RowIndex;

void row_index_add(RowIndex *index, Box box, int32_t number);
// Sets `found` to the numbers of all boxes that touch this one, and of others at about the same y.
// They are in no order, and some are listed more than once.
void row_index_find(const RowIndex *index, Box box, NumberList *found);
void row_index_free(RowIndex *index);
