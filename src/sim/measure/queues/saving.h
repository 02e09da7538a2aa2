// What a way round a queue would have saved.
#pragma once

#include "sim/measure/queues/detour.h"

// `end` is what detour_find returned. If no opening on the way is idle, the saving is 0.
IdleRoute estimate_saving(DetourSearch *search, const Queue *queue, const Visit *end);
