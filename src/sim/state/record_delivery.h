// Sends tiles' records to the ranks that own the tiles.
#pragma once

#include "sim/state/records.h"

// Collective. Returns the records of this rank's tiles that other ranks had.
TextBuffer deliver_records(const Domain *domain, const TextBuffer *records);
