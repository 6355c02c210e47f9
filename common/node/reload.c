#include "common/node/reload.h"

#include "common/node/server.h"

/* A stage runs once at a time, and once more if it was asked for meanwhile. */
static void start_stage(server *d, reload_stage *stage, void (*run)(const task *t),
                        void (*done)(const task *t))
{
    stage->again = stage->running;
    if (stage->running || d->stopping)
        return;
    stage->running = true;
    pool_submit(d->reloads, &stage->lane, (task){.run = run, .done = done, .owner = d});
}

static void read_puzzles(const task *t)
{
    server *d = t->owner;
    reloader *r = &d->reloader;
    r->puzzles.ok = catalog_load(&r->fresh_catalog, d->config.endpoint.role, &d->config.puzzles,
                                 &r->puzzles.why);
    catalog_warn_of_excess(&r->fresh_catalog, &d->config.endpoint.budget);
}

static size_t count_missing(const catalog *these, const catalog *from)
{
    size_t count = 0;
    for (size_t i = 0; i < these->count; i++)
        count += catalog_find(from, these->entries[i].id) == NULL;
    return count;
}

static changes replace_catalog(catalog *old, catalog *fresh)
{
    catalog_sort(fresh);
    size_t added = count_missing(fresh, old);
    catalog_inherit(fresh, old);
    catalog_sort(fresh);
    changes result = {added, count_missing(old, fresh)};
    catalog_free(old);
    *old = *fresh;
    *fresh = (catalog){0};
    return result;
}

static void on_puzzles_read(const task *t)
{
    server *d = t->owner;
    reloader *r = &d->reloader;
    reload_result result = {.end = r->puzzles.ok ? RELOAD_DONE : RELOAD_BAD_FOLDER,
                            .why = r->puzzles.why,
                            .keys = r->key_changes,
                            .bad_files = r->fresh_catalog.bad_count};
    if (r->puzzles.ok)
        result.puzzles = replace_catalog(&d->catalog, &r->fresh_catalog);
    catalog_free(&r->fresh_catalog);
    r->key_changes = (changes){0};
    r->puzzles.running = false;
    server_reloaded(d, &result);
    if (r->puzzles.again)
        start_stage(d, &r->puzzles, read_puzzles, on_puzzles_read);
}

static void read_keys(const task *t)
{
    server *d = t->owner;
    reloader *r = &d->reloader;
    const char *path = d->config.endpoint.authorized_keys_path;
    r->keys.ok = path == NULL || authorized_keys_load(&r->fresh_keys, path, &r->keys.why);
}

static void on_keys_read(const task *t)
{
    server *d = t->owner;
    reloader *r = &d->reloader;
    authorized_keys *keys = &d->endpoint.authorized;
    r->keys.running = false;
    r->keys_are_bad = !r->keys.ok;
    if (r->keys.ok) {
        r->key_changes.added += authorized_keys_count_missing(&r->fresh_keys, keys);
        r->key_changes.removed += authorized_keys_count_missing(keys, &r->fresh_keys);
        authorized_keys_free(keys);
        *keys = r->fresh_keys;
        r->fresh_keys = (authorized_keys){0};
        start_stage(d, &r->puzzles, read_puzzles, on_puzzles_read);
    } else {
        server_reloaded(d, &(reload_result){.end = RELOAD_BAD_KEYS, .why = r->keys.why});
    }
    if (r->keys.again)
        reload_start(d);
}

void reload_start(server *d)
{
    start_stage(d, &d->reloader.keys, read_keys, on_keys_read);
}
