#include "sim/state/record_delivery.h"

#include <string.h>

#include "partition/comm/comm.h"
#include "partition/comm/redistribute.h"

static int owner_of(const Domain *domain, const Record *record) {
    return record->tile == NO_TILE ? comm_rank(domain->comm) : domain->owner[record->tile];
}

// MPI counts in 31 bits, so the records go as pages. An empty record pads each rank's last page.
enum { PAGE_WORDS = 256, RECORD_WORDS = sizeof(Record) / WORD };

// Fills in the number of pages for each rank. Returns each rank's offset in words, and then the
// total.
static size_t *count_pages(const Domain *domain, const TextBuffer *records, int *pages) {
    const Comm *comm = domain->comm;
    size_t *starts = NEW(size_t, comm_size(comm) + 1);
    for (const Record *record = NULL; (record = next_record(records, record));) {
        starts[owner_of(domain, record) + 1] += record->words;
    }
    for (int rank = 0; rank < comm_size(comm); rank++) {
        size_t words = rank == comm_rank(comm) ? 0 : starts[rank + 1];
        pages[rank] = words > 0 ? (int)((words + RECORD_WORDS + PAGE_WORDS - 1) / PAGE_WORDS) : 0;
        starts[rank + 1] = starts[rank] + (size_t)pages[rank] * PAGE_WORDS;
    }
    return starts;
}

TextBuffer deliver_records(const Domain *domain, const TextBuffer *records) {
    const Comm *comm = domain->comm;
    int *pages = NEW(int, comm_size(comm));
    size_t *starts = count_pages(domain, records, pages);
    size_t *filled = NEW(size_t, comm_size(comm));
    int32_t *grouped = NEW(int32_t, starts[comm_size(comm)]);
    for (const Record *record = NULL; (record = next_record(records, record));) {
        int owner = owner_of(domain, record);
        if (owner != comm_rank(comm)) {
            memcpy(grouped + starts[owner] + filled[owner], record, record->words * WORD);
            filled[owner] += record->words;
        }
    }
    for (int rank = 0; rank < comm_size(comm); rank++) {
        size_t end = starts[rank] + filled[rank];
        if (pages[rank] > 0) {
            *(Record *)(grouped + end) =
                (Record){.tile = NO_TILE, .words = (int32_t)(starts[rank + 1] - end)};
        }
    }
    TextBuffer received = {0};
    received.items = redistribute(comm, grouped, PAGE_WORDS * WORD, pages, &received.count);
    received.count *= PAGE_WORDS * WORD;
    free(grouped);
    free(filled);
    free(starts);
    free(pages);
    return received;
}
