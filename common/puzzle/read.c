#include "common/puzzle/read.h"

#include "common/puzzle/document.h"

bool statement_load(statement *out, bool *holds_solution, const char *source,
                    const read_hints *hints, problem *why)
{
    document doc;
    bool ok = document_open(&doc, source, why) && document_read(&doc, hints, why);
    *out = (statement){0};
    *holds_solution = ok && doc.holds_solution;
    if (ok)
        statement_copy(out, &doc.statement);
    else
        problem_prefix(why, "%s", doc.name);
    document_close(&doc);
    return ok;
}
