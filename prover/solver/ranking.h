/* A heap of options, the one that took part in the most recent conflicts first. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint32_t count, size;
    uint32_t *heap;  /* From index 1. */
    uint32_t *place; /* In `heap`, or 0. */
    double *score, reward;
} ranking;

/* Starts with every option in it. */
void ranking_init(ranking *out, uint32_t count);
void ranking_free(ranking *r);

/* By score, and then by number. */
bool ranking_prefers(const ranking *r, uint32_t a, uint32_t b);

void ranking_insert(ranking *r, uint32_t option);
bool ranking_pop(ranking *r, uint32_t *option);
void ranking_reward(ranking *r, uint32_t option);

/* Makes later rewards count for more. */
void ranking_age(ranking *r);
