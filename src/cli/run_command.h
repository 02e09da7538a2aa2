// `throng run` and `throng resume`.
#pragma once

#include "cli/arguments.h"

Status run_command(const Scenario *scenario, const Arguments *arguments, Problem *problem);
Status resume_command(const Arguments *arguments, Problem *problem);
