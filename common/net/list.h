/* Rings of items that carry their own links. A zeroed link is in no list. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct list {
    struct list *previous, *next;
} list;

#define LIST_ITEM(link, type, member) ((type *)(void *)((char *)(link)-offsetof(type, member)))

static inline void list_init(list *head)
{
    head->previous = head->next = head;
}

static inline bool list_empty(const list *head)
{
    return head->next == head;
}

static inline void list_remove(list *link)
{
    if (link->next != NULL) {
        link->previous->next = link->next;
        link->next->previous = link->previous;
    }
    *link = (list){0};
}

/* Takes the link out of any list that it is in first. */
static inline void list_append(list *head, list *link)
{
    list_remove(link);
    *link = (list){head->previous, head};
    head->previous->next = link;
    head->previous = link;
}
