#include "common/puzzle/genres/genre.h"

const genre *const genres[] = {&shikaku_genre, &shakashaka_genre, NULL};

const genre *genre_named(span name)
{
    const genre *const *g = genres;
    while (*g != NULL && !span_is(name, (*g)->kind->name) &&
           ((*g)->alias == NULL || !span_is(name, (*g)->alias)))
        g++;
    return *g;
}

const genre *genre_of(const statement *s)
{
    return genre_named(span_of_text(kind_of(s)->name));
}

static void list_genres(buffer *out, bool as_titles)
{
    for (const genre *const *g = genres; *g != NULL; g++)
        buffer_printf(out, "%s%s", g == genres ? "" : " or ",
                      as_titles ? (*g)->title : (*g)->kind->name);
}

const genre *genre_from_option(const char *name, problem *why)
{
    const genre *found = genre_named(span_of_text(name));
    buffer names = {0};
    list_genres(&names, false);
    if (found == NULL)
        problem_set(why, "--genre takes %s, not '%s'", buffer_text(&names), name);
    buffer_free(&names);
    return found;
}

const genre *genre_from_file(const document *doc, span name, problem *why)
{
    const genre *found = genre_named(name);
    buffer titles = {0};
    list_genres(&titles, true);
    if (found == NULL)
        (void)FAIL_AT(why, doc, name, "this is a '%.*s' puzzle, not %s", QUOTED(name),
                      buffer_text(&titles));
    buffer_free(&titles);
    return found;
}
