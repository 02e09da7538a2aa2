// usage: describe_keys SCHEMA.json PAGE.md
// The build runs it, and it is not installed.
#include "reference.h"
#include "sim/catalogue.h"

static bool write_page(const char *path, const Schema *schema, Pool *pool) {
    FILE *file = fopen(path, "w");
    if (!file) {
        return false;
    }
    print_page(file, schema, pool);
    bool is_written = !ferror(file);
    return fclose(file) == 0 && is_written;
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("usage: describe_keys SCHEMA.json PAGE.md\n", stderr);
        return 2;
    }
    Pool pool = {0};
    Schema schema = schema_create(&CATALOGUE, &pool);
    json_t *json = json_schema(&schema, &pool);
    bool is_written =
        json_dump_file(json, argv[1], JSON_INDENT(2) | JSON_REAL_PRECISION(15)) == 0 &&
        write_page(argv[2], &schema, &pool);
    if (!is_written) {
        perror("describe_keys");
    }
    json_decref(json);
    pool_release(&pool);
    return !is_written;
}
