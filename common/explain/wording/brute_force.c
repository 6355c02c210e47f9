/* The paper's brute force protocol. */
#include "common/explain/wording/list.h"

const wording brute_force_wording[] = {
    {"brute-force.plan", .topic = "The plan", .scene = "number",
     .aside = "The prover lays each rectangle's first and last row and column "
              "as face-down numbers. Arithmetic on cards then checks that each "
              "holds its clue, has its area, and overlaps no other."},
    {"brute-force.spans", .topic = "Condition 1: the rectangle spans the clue's {a|row|column}"},
    {"brute-force.side", .says = "The answer must show 0.",
     .so = "So this end of the rectangle is not on the wrong side of the clue.",
     .otherwise = "The rectangle does not hold its clue."},
    {"brute-force.area", .topic = "Condition 2: height times width is {a}"},
    {"brute-force.clue-against-rest", ABOUT_CLUE, .chapter = "Clue {clue} against the later clues"},
    {"brute-force.pair", ABOUT_CLUE, .topic = "Condition 3: no overlap with clue {clue}"},
    {"brute-force.way", .says = "Four answers say whether one rectangle lies above, below, left or "
                                "right of the other. The prover secretly picks one."},
    {"brute-force.apart", .says = "The picked answer must show 1.",
     .so = "So the two rectangles do not overlap.", .otherwise = "The two rectangles overlap."},
    {0},
};
