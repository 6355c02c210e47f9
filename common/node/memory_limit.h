/* How much memory the system will let this process have. */
#pragma once

#include <stdint.h>

/* Bytes that are still free under each kind of limit, or UINT64_MAX if there is no such limit. */
typedef struct {
    uint64_t mapped;   /* ulimit -v and -d, which count a thread's stack whole. */
    uint64_t resident; /* The control group's, and the machine's. */
} memory_room;

memory_room memory_room_now(void);

/* The least limit of the process's control group and those above it, in version 1 or 2. `root` is
 * put before /proc and /sys: "" for the real ones. */
uint64_t cgroup_memory_limit(const char *root);

/* The most of `threads`, with a stack of this size each, that leave room for proofs. */
unsigned memory_fit_threads(memory_room room, unsigned threads, uint64_t stack_bytes);

/* What the estimates of the running proofs may add up to, beside stacks of this size in all. */
uint64_t memory_for_proofs(memory_room room, uint64_t stack_bytes);

/* If mappings are limited, stops the allocator from reserving room for each thread. */
void memory_map_sparingly(memory_room room);

/* For a client, where no other proof would suffer from running out. */
uint64_t memory_for_one_proof(memory_room room, uint64_t stack_bytes);

/* As many of a daemon's connections as fit beside its proofs. */
uint64_t memory_fit_connections(memory_room room, uint64_t connections);
