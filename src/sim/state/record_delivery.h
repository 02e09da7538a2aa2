// Sends tiles' records to the ranks that own the tiles.
#pragma once

#include "sim/state/records.h"

// Collective. Returns what the other ranks had of this one's tiles.
TextBuffer deliver_records(const Domain *domain, const TextBuffer *records);
