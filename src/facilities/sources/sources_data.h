// The places that sources try, as their kernel reads them.
#pragma once

#include "site/context.h"

#define ENTRY_GAP 0.05F // m between the body of someone who enters and any other

typedef struct {
    int32_t tile; // NO_TILE where another rank owns it
    float x, y, radius;
    int32_t is_free;
} Vacancy;

typedef struct {
    KernelContext context;
    Vacancy *vacancies;
} VacancyArguments;
