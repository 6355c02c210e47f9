#include "verifier/audit/audit.h"

#include <errno.h>
#include <sodium.h>
#include <string.h>
#include <uv.h>

#include "common/base/text.h"
#include "common/cli/limits.h"
#include "common/cli/process.h"
#include "common/cli/report.h"
#include "common/node/keys.h"
#include "verifier/audit/dump.h"
#include "verifier/commands/commands.h"

static const option options[] = {
    {"--json", NULL, "print the outcome as one line of JSON"},
    {"--dump", NULL, "first print each message, and each value derived from it"},
    {0},
};

static void print_json(const report *r, const audit_result *found)
{
    json_t *line = report_json(r);
    json_object_set_new(line, "signed_reason", json_of_text(reason_name(found->signed_reason)));
    if (sodium_is_zero(found->outcome.signature, SIGNATURE_BYTES))
        json_object_del(line, "signature");
    json_print_line(line);
}

static void print_key(const char *whose, bool is_known, const uint8_t key[KEY_BYTES])
{
    char text[KEY_TEXT_SIZE];
    key_format(text, key);
    if (is_known)
        printf("%-9s %s\n", whose, text);
}

/* A transcript is worth something only to a reader who knows whose it is, and of what. */
static void print_text(const report *r, const audit_result *found)
{
    const outcome *o = r->outcome;
    if (o->puzzle[0] != '\0')
        printf("puzzle    %s\n", o->puzzle);
    print_key("prover", o->knows_prover, o->prover);
    print_key("verifier", o->knows_verifier, o->verifier);
    if (o->context_size > 0) {
        buffer context = {0};
        text_append_escaped(&context, (span){o->context, o->context_size});
        printf("context   %s\n", buffer_text(&context));
        buffer_free(&context);
    }
    report_print(r, false);
    if (o->reason == REASON_OK && found->signed_reason != REASON_OK)
        complain("%s", o->detail.text);
}

static int audit(const char *path, const arguments *args)
{
    problem why;
    budget means;
    if (!limits_budget(&means, args, &why))
        return refuse(&why);
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (file == NULL) {
        complain("%s: cannot open it: %s", path, strerror(errno));
        return EXIT_BAD_INPUT;
    }

    uint64_t start = uv_hrtime();
    audit_result found;
    bool audited = audit_file(&found, file, process_group(), &means,
                              option_text(args, "--dump") != NULL ? &dump_observer : NULL, &why);
    fclose(file);
    if (!audited) {
        problem_prefix(&why, "%s", path);
        return refuse(&why);
    }
    report r = {&found.outcome, found.bytes_from_verifier, found.bytes_from_prover,
                (double)(uv_hrtime() - start) / 1e9, .source = path};
    option_text(args, "--json") != NULL ? print_json(&r, &found) : print_text(&r, &found);
    return report_exit_code(&found.outcome);
}

static int run(const arguments *args)
{
    return for_each_operand(audit, args);
}

const command audit_command = {
    .name = "audit",
    .operands = "TRANSCRIPT...",
    .summary = "Verify a recorded proof offline, trusting neither side",
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .options = {options, limit_options},
    .run = run,
};
