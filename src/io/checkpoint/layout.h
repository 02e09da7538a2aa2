// A checkpoint on disk: a header, blocks, and a table of the blocks. Checksums cover every byte.
// docs/architecture.md says what the blocks hold.
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <zlib.h>

// Raise this with any change to what is stored, and keep reading the earlier formats. A new field
// of a person, or the section of a new model or facility, is stored by name and needs no new one.
enum { CHECKPOINT_FORMAT_VERSION = 5 };

typedef struct {
    // These three stay in every format, so that a newer file is not taken for a damaged one.
    char start[24];
    uint32_t version;
    uint32_t version_checksum;

    int64_t table; // its offset; it runs to the end of the file
    int64_t blocks;
    int64_t checksum; // of the header before it
} CheckpointHeader;

typedef struct {
    int64_t offset, bytes, checksum;
} Block;

// All later blocks hold whole records.
enum { BLOCK_ORIGIN, BLOCK_STATE, FIRST_RECORD_BLOCK };

static inline uint32_t checksum_of(const void *data, size_t bytes) {
    return (uint32_t)crc32_z(0, data, bytes);
}

static inline CheckpointHeader with_checksums(CheckpointHeader header) {
    header.version_checksum = checksum_of(&header, offsetof(CheckpointHeader, version_checksum));
    header.checksum = checksum_of(&header, offsetof(CheckpointHeader, checksum));
    return header;
}
