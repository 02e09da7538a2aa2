// What the files of the CPU backend share.
#pragma once

#include "core/backend/backend.h"

void cpu_sort(Backend *backend, struct Crowd *crowd);
