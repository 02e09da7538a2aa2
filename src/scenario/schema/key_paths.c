// The keys as dotted paths, for the shells' completion of `--set`.
#include "scenario/schema/schema.h"
#include "scenario/schema/types.h"

typedef struct {
    Schema schema;
    Pool pool;
    void (*visit)(const KeyPath *key, void *context);
    void *context;
} Visitor;

static void visit_table(Visitor *visitor, const Keys *keys, const char *prefix, bool is_in_list) {
    static const char *const FLAGS[] = {"true", "false", NULL};
    Pool *pool = &visitor->pool;
    FOR_KEYS(key, keys) {
        const KeyPath found = {
            .path = pool_format(pool, "%s%s", prefix, key->name),
            .about = plain_text(pool, key->about),
            .choices = key->type == &FLAG_TYPE ? FLAGS : schema_choices(&visitor->schema, key),
            .is_in_list = is_in_list,
            .has_keys = key->keys != NULL};
        visitor->visit(&found, visitor->context);
        bool is_list = key->type == &LIST_TYPE;
        visit_table(visitor, key->keys,
                    pool_format(pool, "%s.%s", found.path, is_list ? "NAME." : ""),
                    is_in_list || is_list);
    }
}

void visit_key_paths(const Catalogue *catalogue, void (*visit)(const KeyPath *key, void *context),
                     void *context) {
    Visitor visitor = {.visit = visit, .context = context};
    visitor.schema = schema_create(catalogue, &visitor.pool);
    visit_table(&visitor, visitor.schema.top, "", false);
    pool_release(&visitor.pool);
}
