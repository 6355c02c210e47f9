#include "common/cli/hints.h"

#include <string.h>

#include "common/base/spelling.h"

static const char *sibling_command(const program *p, spelling *guess)
{
    const char *own = guess->best;
    for (const char *const *name = p->sibling_commands; name != NULL && *name != NULL; name++)
        spelling_consider(guess, *name);
    return guess->best != own ? guess->best : NULL;
}

void hint_unknown_command(problem *why, const program *p, const char *word)
{
    spelling guess = {.typed = span_of_text(word)};
    spelling_consider(&guess, "--help");
    spelling_consider(&guess, "--version");
    if (word[0] == '-' && guess.best == NULL) {
        problem_set(why, "unknown command '%.100s' (options go after the command)", word);
        return;
    }
    for (const command *const *c = p->commands; *c != NULL; c++)
        spelling_consider(&guess, (*c)->name);
    if (sibling_command(p, &guess) != NULL)
        problem_set(why, "unknown command '%.100s' (did you mean '%s %s'?)", word, p->sibling,
                    guess.best);
    else if (guess.best != NULL)
        problem_set(why, "unknown command '%.100s' (did you mean '%s'?)", word, guess.best);
    else
        problem_set(why, "unknown command '%.100s'", word);
}

/* Appends "serve, challenge". */
static void list_commands_with(buffer *out, const program *p, const char *word)
{
    for (const command *const *c = p->commands; *c != NULL; c++)
        if (command_find_option(*c, word) != NULL)
            buffer_printf(out, "%s%s", out->size > 0 ? ", " : "", (*c)->name);
}

void hint_unknown_option(problem *why, const program *p, const command *c, const char *word)
{
    spelling guess = {.typed = {(const uint8_t *)word, strcspn(word, "=")}};
    const option *o;
    for (size_t i = 0; (o = command_option_at(c, i)) != NULL; i++)
        spelling_consider(&guess, o->name);
    spelling_consider(&guess, "--help");

    buffer hint = {0}, owners = {0};
    list_commands_with(&owners, p, word);
    if (guess.best != NULL)
        buffer_printf(&hint, " (did you mean '%s'?)", guess.best);
    else if (owners.size > 0)
        buffer_printf(&hint, " (it is an option of %s)", buffer_text(&owners));
    problem_set(why, "unknown option '%.100s'%s", word, buffer_text(&hint));
    buffer_free(&hint);
    buffer_free(&owners);
}
