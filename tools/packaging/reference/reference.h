// Describes the keys of a scenario for people and for editors.
#pragma once

#include <jansson.h>
#include <stdio.h>

#include "scenario/schema/schema.h"
#include "scenario/schema/types.h"

json_t *json_schema(const Schema *schema, Pool *pool);
void print_page(FILE *file, const Schema *schema, Pool *pool);

// All of a key's defaults in Markdown, or "" if it has none.
const char *describe_defaults(const Schema *schema, const Key *key, Pool *pool);
