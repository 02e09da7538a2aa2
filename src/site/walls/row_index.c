#include "site/walls/row_index.h"

#define ROW_HEIGHT 4.0 // m
enum { ROWS = 2048 };  // which cover a site; the outermost take whatever lies beyond

static int32_t row_at(double y) {
    return (int32_t)fmin(fmax(y / ROW_HEIGHT + 0.5 * ROWS, 0), ROWS - 1);
}

void row_index_add(RowIndex *index, Box box, int32_t number) {
    index->rows = index->rows ? index->rows : NEW(NumberList, ROWS);
    for (int32_t row = row_at(box.low.y); row <= row_at(box.high.y); row++) {
        LIST_PUSH(index->rows[row], number);
    }
}

void row_index_find(const RowIndex *index, Box box, NumberList *found) {
    found->count = 0;
    for (int32_t row = row_at(box.low.y); index->rows && row <= row_at(box.high.y); row++) {
        for (size_t n = 0; n < index->rows[row].count; n++) {
            LIST_PUSH(*found, index->rows[row].items[n]);
        }
    }
}

void row_index_free(RowIndex *index) {
    for (int32_t row = 0; index->rows && row < ROWS; row++) {
        free(index->rows[row].items);
    }
    free(index->rows);
}
