// The rows that exits, links and doors share, for a struct with a member `control`.
#pragma once

#include "scenario/schema/types.h"

extern const KeyType SHUT_TYPE; // stores in a Control

#define SHUT_KEY(Struct)                                                      \
    .name = "shut", .type = &SHUT_TYPE, STORE(Struct, control), MOMENT_RANGE, \
    .default_note = "never", .about = "Nobody passes at these times."
#define REROUTE_KEY(Struct)                                                                     \
    .name = "reroute", .type = &FLAG_TYPE, STORE(Struct, control.reroute), .fallback = "false", \
    .is_quiet = true,                                                                           \
    .about =                                                                                    \
        "While it is shut for a time, people go another way if there is one, instead of waiting."
#define MAX_FLOW_KEY(Struct)                                                 \
    .name = "max_flow", .type = &RATE_TYPE, STORE(Struct, control.max_flow), \
    RANGE(0.001, 1e4, "people a second"), .default_note = "no cap",          \
    .about = "At most this many pass, counting both ways together, as at a turnstile."
// The row adds its own sentence, which says which way.
#define ONE_WAY_KEY(Struct)                                                                     \
    .name = "one_way", .type = &FLAG_TYPE, STORE(Struct, control.one_way), .fallback = "false", \
    .is_quiet = true
