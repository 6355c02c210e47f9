#include "common/node/catalog.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/complain.h"
#include "common/base/folder.h"
#include "common/base/memory.h"

static void keep(catalog *c, const puzzle_entry *h)
{
    c->entries = grow(c->entries, &c->capacity, c->count + 1, sizeof *c->entries);
    c->entries[c->count++] = *h;
}

static void entry_free(const role_ops *p, puzzle_entry *h)
{
    if (h->witness != NULL)
        p->forget(h->witness);
    statement_free(&h->statement);
    free(h->source);
}

static bool may_read(const catalog_sources *from, const char *path)
{
    return from->before_file == NULL || from->before_file(from->watcher, path);
}

static void add(catalog *c, const char *source, const char *solution_source,
                const catalog_sources *from)
{
    puzzle_entry h = {0};
    problem why;
    if (!c->role->load(&h, source, solution_source, &from->options, &why)) {
        complain("%s", why.text);
        buffer_append(&c->bad, source, strlen(source) + 1);
        c->bad_count++;
        return;
    }
    h.source = duplicate(source_name(source), strlen(source_name(source)) + 1);
    statement_id(h.id, &h.statement);
    keep(c, &h);
}

/* ---- A folder, where NAME.solution.EXT solves NAME.EXT ---- */

typedef struct {
    const char *path;
    folder_listing files;
    bool *paired;
} folder;

static const char *extension_of(const char *name)
{
    const char *dot = strrchr(name, '.');
    return dot != NULL ? dot : name + strlen(name);
}

/* Where the mark starts, if this is a solution's name. It is last, or before the extension. */
static const char *mark_in(const char *name)
{
    static const char *const marks[] = {".solution", "-solution", "_solution", ".sol"};
    const char *ends[] = {name + strlen(name), extension_of(name)};
    for (size_t e = 0; e < COUNT_OF(ends); e++)
        for (size_t i = 0; i < COUNT_OF(marks); i++)
            if ((size_t)(ends[e] - name) > strlen(marks[i]) &&
                memcmp(ends[e] - strlen(marks[i]), marks[i], strlen(marks[i])) == 0)
                return ends[e] - strlen(marks[i]);
    return NULL;
}

/* The solution that names the puzzle's own extension, or else another. The names are sorted, so
 * those that share the puzzle's stem lie around it. */
static const char *find_solution(folder *f, size_t puzzle)
{
    const char *name = f->files.names[puzzle], *extension = extension_of(name), *found = NULL;
    size_t stem = (size_t)(extension - name), at = puzzle;
    while (at > 0 && strncmp(f->files.names[at - 1], name, stem) == 0)
        at--;
    for (; at < f->files.count && strncmp(f->files.names[at], name, stem) == 0; at++) {
        const char *other = f->files.names[at], *mark = mark_in(other);
        bool has_whole_name = mark != NULL && (size_t)(mark - other) == strlen(name) &&
                              strncmp(other, name, strlen(name)) == 0;
        if (mark != other + stem && !has_whole_name)
            continue;
        f->paired[at] = true;
        if (found == NULL || has_whole_name || strcmp(extension_of(other), extension) == 0)
            found = other;
    }
    return found;
}

bool catalog_takes_as_puzzle(const char *path)
{
    const char *slash = strrchr(path, '/');
    return mark_in(slash != NULL ? slash + 1 : path) == NULL;
}

static void add_entry(catalog *c, folder *f, size_t at, const catalog_sources *from)
{
    buffer puzzle = {0}, solved = {0};
    const char *path = path_join(&puzzle, f->path, f->files.names[at]);
    if (may_read(from, path) && !path_is_special(path)) {
        const char *name = find_solution(f, at);
        const char *solution = name != NULL ? path_join(&solved, f->path, name) : NULL;
        add(c, path, solution != NULL && !path_is_special(solution) ? solution : NULL, from);
    }
    buffer_free(&puzzle);
    buffer_free(&solved);
}

static bool add_folder(catalog *c, const char *path, const catalog_sources *from, problem *why)
{
    folder f = {.path = path};
    if (!folder_list(&f.files, path, why))
        return false;
    catalog_sources mixed = *from;
    mixed.options.hints.genres_mix = true;
    f.paired = allocate(f.files.count, sizeof *f.paired);
    for (size_t i = 0; i < f.files.count; i++)
        if (mark_in(f.files.names[i]) == NULL)
            add_entry(c, &f, i, &mixed);

    for (size_t i = 0; i < f.files.count; i++) {
        const char *name = f.files.names[i];
        if (mark_in(name) != NULL && !role_needs_witness(c->role)) {
            complain("warning: %s holds %s, which a verifier does not need", path, name);
        } else if (mark_in(name) != NULL && !f.paired[i]) {
            complain("%s holds %s, but no puzzle of that name", path, name);
            c->bad_count++;
        }
    }
    folder_listing_free(&f.files);
    free(f.paired);
    return true;
}

static bool add_operand(catalog *c, const char *source, const char *solution_source,
                        const catalog_sources *from, problem *why)
{
    if (!may_read(from, source))
        return true;
    if (!path_is_folder(source)) {
        add(c, source, solution_source, from);
        return true;
    }
    if (solution_source != NULL)
        return FAIL(why,
                    "%s is a folder, so no SOLUTION follows it: in it, NAME.solution.EXT "
                    "solves NAME.EXT",
                    source);
    size_t before = c->count + c->bad_count;
    return add_folder(c, source, from, why) &&
           (c->count + c->bad_count > before || FAIL(why, "the folder %s holds no puzzle", source));
}

bool catalog_load(catalog *out, const role_ops *p, const catalog_sources *from, problem *why)
{
    *out = (catalog){.role = p};
    size_t stride = role_needs_witness(p) ? 2 : 1;
    for (size_t i = 0; i < from->operand_count; i += stride) {
        bool has_solution = stride == 2 && i + 1 < from->operand_count;
        if (!add_operand(out, from->operands[i], has_solution ? from->operands[i + 1] : NULL, from,
                         why))
            return false;
    }
    out->bad_operands = out->bad_count;
    return from->folder == NULL || !may_read(from, from->folder) ||
           add_folder(out, from->folder, from, why);
}

void catalog_inherit(catalog *c, catalog *old)
{
    for (size_t at = 0; at < c->bad.size;) {
        const char *source = buffer_text(&c->bad) + at;
        at += strlen(source) + 1;
        for (size_t i = 0; i < old->count; i++) {
            if (strcmp(old->entries[i].source, source) == 0) {
                complain("keeping %s as it was", source);
                keep(c, &old->entries[i]);
                old->entries[i] = old->entries[--old->count];
                break;
            }
        }
    }
}

void catalog_warn_of_excess(const catalog *c, const budget *means)
{
    for (size_t i = 0; i < c->count; i++) {
        terms t;
        problem why;
        if (!negotiation_propose(&t, &c->entries[i].statement, "auto", (span){0}, &default_batching,
                                 means, &why))
            complain("warning: %s: %s", c->entries[i].source, why.text);
        terms_free(&t);
    }
}

/* An entry starts with its id. */
static int compare_ids(const void *a, const void *b)
{
    return strcmp(a, b);
}

void catalog_sort(catalog *c)
{
    if (c->count > 0)
        qsort(c->entries, c->count, sizeof *c->entries, compare_ids);
}

const puzzle_entry *catalog_find(const catalog *c, const char *id)
{
    return c->count > 0 ? bsearch(id, c->entries, c->count, sizeof *c->entries, compare_ids) : NULL;
}

void catalog_free(catalog *c)
{
    for (size_t i = 0; i < c->count; i++)
        entry_free(c->role, &c->entries[i]);
    free(c->entries);
    buffer_free(&c->bad);
    *c = (catalog){0};
}
