// `throng bench`, and what it prints.
#pragma once

#include "cli/arguments.h"

// Collective.
Status bench_command(const Arguments *arguments, Problem *problem);
