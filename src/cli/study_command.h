// `throng study`, and what it prints.
#pragma once

#include "cli/arguments.h"

// Collective.
Status study_command(const Arguments *arguments, Problem *problem);
