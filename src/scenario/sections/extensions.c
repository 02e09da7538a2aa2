// Calls the readers of the keys that models and facilities add.
#include "scenario/sections/sections.h"

void create_storage(Loader *loader) {
    const Extension *const *extensions = loader->schema.extensions;
    int count = 0;
    while (extensions[count]) {
        count++;
    }
    ExtensionStorage *storage = POOL_NEW(loader->store, ExtensionStorage, count + 1);
    for (int i = 0; i < count; i++) {
        storage[i] = (ExtensionStorage){extensions[i],
                                        POOL_NEW(loader->store, char, extensions[i]->storage_size)};
    }
    loader->scenario->storage = storage;
}

bool read_extension(const Section *top, const Extension *extension) {
    void *storage = (void *)scenario_storage(top->loader->scenario, extension);
    return extension->read ? extension->read(top, storage)
                           : read_section(top, extension->key.name, storage);
}

bool read_facilities(const Section *top, ReadStage stage) {
    const Catalogue *catalogue = top->loader->schema.catalogue;
    for (int f = 0; f < catalogue->facility_count; f++) {
        const Extension *facility = catalogue->facilities[f];
        if (facility->stage == stage && !read_extension(top, facility)) {
            return false;
        }
    }
    return true;
}

bool check_extensions(const Section *top) {
    for (const Extension **extension = top->loader->schema.extensions; *extension; extension++) {
        if ((*extension)->check && !(*extension)->check(top)) {
            return false;
        }
    }
    return true;
}
