// `throng study`, and what it prints.
#pragma once

#include "app/cli/arguments.h"

// Collective.
Status study_command(const Arguments *arguments, Error *error);
