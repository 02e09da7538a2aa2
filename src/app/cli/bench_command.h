// `throng bench`, and what it prints.
#pragma once

#include "app/cli/arguments.h"

// Collective.
Status bench_command(const Arguments *arguments, Error *error);
