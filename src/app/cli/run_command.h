// `throng run` and `throng resume`.
#pragma once

#include "app/cli/arguments.h"

Status run_command(const Arguments *arguments, Error *error);
Status resume_command(const Arguments *arguments, Error *error);
