#include "common/puzzle/tables/tree.h"

#include "common/base/memory.h"
#include "common/puzzle/tables/names.h"

typedef struct {
    tree *t;
    uint32_t path[TREE_MAX_DEPTH + 1], depth; /* The lists that are open. */
    uint32_t line;
    span name;      /* For the next value. */
    span last_word; /* On this line. */
    bool after_atom;
} parser;

static node *add(parser *p, const token *t)
{
    tree *out = p->t;
    out->nodes = grow(out->nodes, &out->capacity, out->count + 1, sizeof *out->nodes);
    node *n = &out->nodes[out->count++];
    *n = (node){.text = t->kind == TOKEN_STRING ? span_trimmed(t->text) : t->text,
                .name = p->name,
                .next = (uint32_t)out->count,
                .line = p->line,
                .is_list = t->kind == TOKEN_OPEN,
                .is_string = t->kind == TOKEN_STRING};
    /* NumPy prints 3.0 as "3.". */
    span digits = {n->text.data, n->text.size - (n->text.size > 1)};
    if (t->kind == TOKEN_WORD && span_is(span_past(n->text, digits), ".") &&
        span_has_only(digits, "0123456789"))
        n->text = digits;
    /* In "grid = np.array(", the name goes on to the list. */
    if (t->kind != TOKEN_WORD || classify(t->text) != WORD_OTHER)
        p->name.size = 0;
    return n;
}

/* Puts a cell in the place of what wraps it, which is the last nodes from `first` on. */
static void unwrap(tree *t, node *first, span cell)
{
    t->count = (size_t)(first - t->nodes) + 1;
    *first =
        (node){.text = cell, .name = first->name, .next = (uint32_t)t->count, .line = first->line};
}

/* np.int64(3) or Some(3), as the last nodes. */
static void unwrap_call(tree *t, node *list)
{
    static const char *const calls[] = {"np.int", "np.uint", "np.float", "np.str", "some", "cell"};
    span callee = list[-1].text;
    if (list + 2 != t->nodes + t->count || list[1].is_list ||
        callee.data + callee.size != list->text.data)
        return;
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        if (take_prefix(&callee, calls[i])) {
            unwrap(t, list - 1, list[1].text);
            return;
        }
    }
}

/* {"value": 3} or {}, as the last nodes. */
static void unwrap_object(tree *t, node *list)
{
    span cell = {list->text.data, 0};
    size_t values = 0;
    EACH_CHILD(child, t, list)
    {
        if (child->is_list || child->name.size == 0)
            return;
        if (field_named(child->name) == FIELD_VALUE && values++ == 0)
            cell = child->text;
    }
    if (values == 1 || list + 1 == t->nodes + t->count)
        unwrap(t, list, cell);
}

static bool opens_with(const parser *p, uint32_t depth, uint8_t bracket)
{
    return depth > 0 && p->t->nodes[p->path[depth]].text.data[0] == bracket;
}

static void close_list(parser *p, const uint8_t *end, bool is_open)
{
    const uint32_t depth = p->depth--;
    node *list = &p->t->nodes[p->path[depth]];
    list->text.size = (size_t)(end - list->text.data);
    list->next = (uint32_t)p->t->count;
    list->is_open = is_open;
    p->name.size = 0;
    if (is_open || depth < 2)
        return;
    if (opens_with(p, depth, '(') && !list[-1].is_list)
        unwrap_call(p->t, list);
    else if (opens_with(p, depth, '{') && opens_with(p, depth - 1, '[') &&
             opens_with(p, depth - 2, '['))
        unwrap_object(p->t, list);
}

static void separate(parser *p, const token *t, span *rest)
{
    uint8_t c = t->text.data[0];
    bool in_lisp =
        opens_with(p, p->depth, '(') && (t->text.data[-1] == ' ' || t->text.data[-1] == '\n');
    if (c == ';' && in_lisp)
        take_until(rest, "\n");
    p->line += c == ';' || t->kind == TOKEN_LINE_END;
    if (c == ',' || p->after_atom)
        p->name.size = 0;
    p->last_word.size = 0;
}

bool tree_parse(tree *out, span text, problem *why)
{
    *out = (tree){0};
    parser p = {.t = out};
    add(&p, &(token){TOKEN_OPEN, text, text});
    for (token t; take_token(&t, &text); p.after_atom = is_atom(&t)) {
        if (out->count == TREE_MAX_NODES)
            return FAIL(why, "more than %d words is too long for a puzzle", TREE_MAX_NODES);
        if (is_atom(&t)) {
            add(&p, &t);
            p.last_word = classify(t.text) == WORD_OTHER ? t.text : p.last_word;
        } else if (t.kind == TOKEN_OPEN) {
            if (p.depth == TREE_MAX_DEPTH)
                return FAIL(why, "brackets are nested more than %d deep", TREE_MAX_DEPTH);
            p.path[++p.depth] = add(&p, &t)->next - 1;
        } else if (t.kind == TOKEN_CLOSE) {
            if (p.depth > 0)
                close_list(&p, text.data, false);
        } else if (t.kind == TOKEN_COLON) {
            p.name = p.after_atom ? out->nodes[--out->count].text : p.last_word;
        } else {
            separate(&p, &t, &text);
        }
    }
    while (p.depth > 0)
        close_list(&p, text.data, true);
    out->nodes[0].next = (uint32_t)out->count;
    return true;
}

void tree_free(tree *t)
{
    free_secret(t->nodes, t->capacity, sizeof *t->nodes);
    *t = (tree){0};
}
