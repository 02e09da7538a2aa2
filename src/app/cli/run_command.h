// `throng run` and `throng resume`.
#pragma once

#include "app/cli/arguments.h"

Status run_command(const Scenario *scenario, const Arguments *arguments, Error *error);
Status resume_command(const Arguments *arguments, Error *error);
