// All that changes in a tile during a run, as one record that does not depend on the partition.
// Records are what a checkpoint stores, and what moves when tiles change ranks.
#pragma once

#include "core/base/archive.h"
#include "sim/simulation.h"

#define WORD sizeof(int32_t)

// A record's header. The tile's part of each array that records.c lists follows it. A record with
// NO_TILE holds the departures of that many `people` instead.
typedef struct {
    int32_t tile; // in the whole site
    int32_t people, probes;
    int32_t words; // of four bytes each, this header included
} Record;

// An array of which each own tile has a part.
typedef struct {
    char *memory; // NULL for one that is only skipped
    bool is_on_backend;
    size_t item_bytes;
    const int32_t *first; // each tile's first item, and the last one's end; NULL for one item each
} TileArray;

typedef LIST(TileArray) TileArrays;

typedef struct {
    const Simulation *sim;
    TileArrays arrays; // on the host
    int32_t *first_person;
} Packer;

// The fields of a person in a record, in their order. The tile is not among them. A field that this
// version does not know is NO_FIELD.
enum { MAX_STORED_FIELDS = 64 };
typedef struct {
    int32_t count;
    int number[MAX_STORED_FIELDS];
} StoredFields;

StoredFields stored_fields_of(const FieldList *fields);
// Writes or reads the fields by name.
void stored_fields_archive(StoredFields *fields, Archive *archive);

// The choice sets are large and follow from the site, so they move but are not stored. Records
// without routes fit a site that has other route fields.
typedef enum { RECORDS_TO_STORE, RECORDS_TO_MOVE, RECORDS_WITHOUT_ROUTES } RecordUse;

// Call it between two steps.
Packer packer_create(Simulation *sim, RecordUse use);
void packer_free(Packer *packer);
// Returns the size of the records of all own tiles.
size_t packer_bytes(const Packer *packer);
void packer_add_tile(const Packer *packer, int32_t tile, TextBuffer *records);

// Returns the first record if `before` is NULL, and NULL after the last.
static inline const Record *next_record(const TextBuffer *records, const Record *before) {
    size_t offset =
        before ? (size_t)((const char *)before - records->items) + before->words * sizeof(int32_t)
               : 0;
    return offset < records->count ? (const Record *)(records->items + offset) : NULL;
}

// Collective, for a simulation that is detached from its tiles. Sends the records to the owners of
// their tiles, and attaches it again. A field that they lack gets its initial value, and one that
// the scenario does not need is dropped. Returns false if they do not fit this rank's tiles.
bool records_unpack(Simulation *sim, const TextBuffer *records, const StoredFields *fields,
                    RecordUse use);
