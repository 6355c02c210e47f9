/* A text's brackets as a tree, whichever language they come from. */
#pragma once

#include "common/puzzle/tables/tokens.h"

enum {
    TREE_MAX_DEPTH = 32,
    TREE_MAX_NODES = 1 << 19, /* The largest grid, as one object for each cell, takes half. */
};

typedef struct {
    span text;     /* A string without its quotes, or a list with its brackets. */
    span name;     /* What stands before its ':' or '=', or empty. */
    uint32_t next; /* The index after its last descendant. */
    uint32_t line; /* Where it starts. A semicolon starts a line too. */
    bool is_list;
    bool is_string;
    bool is_open; /* A list that the text never closes. */
} node;

/* Nodes in the order of the text. Node 0 is a list of everything. */
typedef struct {
    node *nodes;
    size_t count, capacity;
} tree;

/* NOLINTBEGIN(bugprone-macro-parentheses): `child` is a name that it declares. */
#define EACH_CHILD(child, t, parent)                                            \
    for (const node *child = (parent) + 1; child < (t)->nodes + (parent)->next; \
         child = (t)->nodes + child->next)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Needs tree_free whatever the result. */
MUST_CHECK bool tree_parse(tree *out, span text, problem *why);
void tree_free(tree *t);
