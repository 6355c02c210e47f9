#include "tests/conform/case.h"

#include <stdarg.h>
#include <stdio.h>

#include "common/base/memory.h"

void cases_add(case_list *list, test_case c, const char *name_format, ...)
{
    va_list values;
    va_start(values, name_format);
    int length = vsnprintf(c.name, sizeof c.name, name_format, values);
    va_end(values);
    REQUIRE(length > 0 && (size_t)length < sizeof c.name);

    bool sets_terms = c.sample != NULL || c.protocol != NULL || c.batching.window > 0 ||
                      c.context_size > 0 || c.change_request != NULL;
    c.dialer_only = c.dialer_only || sets_terms || c.target == SHIKAKU__FRAME__BODY_PROPOSAL;
    c.listener_only = c.listener_only || c.target == SHIKAKU__FRAME__BODY_ANSWER;
    c.is_optional = c.is_optional || c.needs_encryption || c.sample != NULL || c.protocol != NULL;
    if (c.target == SHIKAKU__FRAME__BODY_VERDICT)
        c.rogue_role = ROLE_VERIFIER;
    for (message_kind kind = 0; kind < MESSAGE_KINDS; kind++)
        if (c.target == wire_kind_of(kind))
            c.rogue_role = message_layouts[kind].sender;

    list->cases = grow(list->cases, &list->capacity, list->count + 1, sizeof c);
    list->cases[list->count++] = c;
}

case_list cases_all(void)
{
    case_list list = {0};
    add_honest_cases(&list);
    add_frame_cases(&list);
    add_handshake_cases(&list);
    add_channel_cases(&list);
    add_card_cheats(&list);
    add_shakashaka_cases(&list);
    add_argument_cheats(&list);
    add_verifier_cheats(&list);
    return list;
}

bool case_applies(const test_case *c, role rogue_role, party rogue_party)
{
    return (c->rogue_role == 0 || c->rogue_role == rogue_role) &&
           !(rogue_party == DIALER ? c->listener_only : c->dialer_only);
}
