#include "common/cli/explain.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/base/file.h"
#include "common/base/text.h"
#include "common/explain/tell.h"
#include "common/puzzle/kinds/kind.h"

const option explain_options[] = {
    {"--html", "FILE", "write a page to play in a browser; - for standard output"},
    {"--protocol", "NAME", "the card protocol (default auto: the first that fits)"},
    {"--clue", "N|all", "the clue to tell in full in a terminal (default 1)"},
    {"--title", "TEXT", "the heading"},
    {0},
};

static const char *const notices[] = {
    [VIEW_PROVER] = "This holds the solution. --view verifier does not.",
    [VIEW_VERIFIER] = "This is the verifier's view of a real run. It does not hold the solution.",
    [VIEW_SIMULATED] =
        "Simulated with no solution, yet just like a real run: so a real run gives nothing away.",
};

/* If there is none, `why` is about the first that applies. */
static const card_protocol *first_that_fits(const statement *s, problem *why)
{
    problem ignored;
    for (size_t i = 0; protocol_at(i) != NULL; i++) {
        if (!protocol_applies(protocol_at(i), s, &ignored))
            continue;
        if (explain_fits(protocol_at(i), s, why))
            return protocol_at(i);
        why = &ignored;
    }
    return NULL;
}

bool explain_choose_protocol(const card_protocol **out, const statement *s, const arguments *args,
                             problem *why)
{
    const char *name = option_text(args, "--protocol");
    if (name == NULL || strcmp(name, "auto") == 0)
        return (*out = first_that_fits(s, why)) != NULL;

    *out = protocol_named(span_of_text(name));
    if (*out == NULL) {
        buffer known = {0};
        protocol_list_names(&known);
        problem_set(why, "--protocol takes one of auto, %s; not '%s'", buffer_text(&known), name);
        buffer_free(&known);
        return false;
    }
    if (!protocol_applies(*out, s, why))
        return false;
    if (explain_fits(*out, s, why))
        return true;

    problem cause = *why, ignored;
    const card_protocol *other = first_that_fits(s, &ignored);
    if (other != NULL)
        problem_set(why, "%s; --protocol %s would fit", cause.text, other->name);
    return false;
}

static bool choose_clue(int32_t *out, const statement *s, const arguments *args, problem *why)
{
    const char *text = option_text(args, "--clue");
    uint64_t chosen = 1;
    *out = TELL_EVERY_CLUE;
    if (text != NULL && strcmp(text, "all") == 0)
        return true;
    if (text != NULL && s->clue_count == 0)
        return FAIL(why, "--clue is for puzzles: a region has no clues");
    if (!option_number(&chosen, args, "--clue", 1, s->clue_count, why))
        return false;
    *out = (int32_t)chosen - 1;
    return true;
}

/* Only a file is named: a URL or a game ID may spell out the solution. */
static const char *file_name(const char *source)
{
    const char *slash = strrchr(source, '/');
    if (access(source, F_OK) != 0)
        return "";
    return slash != NULL ? slash + 1 : source;
}

static bool write_page(const char *path, span page, bool secret, problem *why)
{
    if (file_peek(path, "<!doctype html") == FILE_HOLDS_OTHER)
        return FAIL(why, "%s: it exists and is not a web page, so it is left alone", path);
    return file_write(path, page, secret, why);
}

bool explain_present(const explanation *st, const char *fault, const arguments *args, problem *why)
{
    int32_t detailed_clue;
    if (!choose_clue(&detailed_clue, st->s, args, why))
        return false;
    buffer title = {0};
    kind_of(st->s)->title(&title, st->s);
    buffer_printf(&title,
                  st->accepted ? ", proved with cards" : ": the cards catch a wrong solution");
    const char *given_title = option_text(args, "--title"), *path = option_text(args, "--html");
    explain_heading heading = {given_title != NULL ? given_title : buffer_text(&title),
                               file_name(args->operands[0]), notices[st->view], fault};

    buffer told = {0};
    if (path != NULL)
        tell_as_page(&told, st, &heading);
    else
        tell_as_text(&told, st, &heading, detailed_clue);

    bool to_file = path != NULL && strcmp(path, "-") != 0;
    bool ok = to_file ? write_page(path, span_of(&told), st->view == VIEW_PROVER, why)
                      : file_write("-", span_of(&told), false, why);
    if (ok && to_file) {
        text_print(stdout, "Wrote %s: %zu steps of %s. %s", path, st->step_count,
                   st->protocol->name, st->verdict);
        text_print(stdout, "%s", heading.notice);
    }
    buffer_free(&told);
    buffer_free(&title);
    return ok;
}
