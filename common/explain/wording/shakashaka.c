/* Shakashaka. */
#include "common/explain/wording/list.h"

const wording shakashaka_wording[] = {
    {"shakashaka.plan", .topic = "The plan", .scene = "fillings",
     .aside =
         "The white areas are all rectangles if, and only if, every white angle at a grid point is "
         "90, 180 or 360 degrees. The prover picks each white cell's filling in secret. Each "
         "grid point, and each number, is checked at the last white cell that touches it."},
    {"shakashaka.cell", ABOUT_CELL, .chapter = "The cell in {place}"},
    {"shakashaka.look-up-point", ABOUT_POINT, .topic = "The grid point at {place}",
     .says = "A table of cards, laid in public, says for all fillings round this point whether its "
             "angles are right. Cards kept from an earlier cell ({b} of {c}) pick the part of the "
             "table for that cell's filling, and the shuffle hides which.",
     .rows = {"table", "value"}},
    {"shakashaka.look-up-number", ABOUT_CELL, .topic = "The {given} in {place}",
     .says = "A table of cards, laid in public, says for all fillings beside this number whether "
             "it is right. Cards kept from an earlier cell ({b} of {c}) pick the part of the table "
             "for that cell's filling, and the shuffle hides which.",
     .rows = {"table", "value"}},
    {"shakashaka.pick", .topic = "Picking a filling",
     .says = "Each of the five fillings is a pile. It holds an answer for each check that ends at "
             "this cell, and what later checks will need to know. The prover's face-down 1 picks a "
             "pile, and the shuffle hides which.",
     .rows = {"fillings", "choice"}},
    {"shakashaka.show-point", ABOUT_POINT, .topic = "The grid point at {place}",
     .says = "The picked pile's answer for this point must show 1.",
     .so = "So every white angle here is 90, 180 or 360 degrees.",
     .otherwise =
         "A white angle here is not 90, 180 or 360 degrees, so that white area is no rectangle."},
    {"shakashaka.show-number", ABOUT_CELL, .topic = "The {given} in {place}",
     .says = "The picked pile's answer for this number must show 1.",
     .so = "So it counts the triangles beside it.",
     .otherwise = "This number is not the count of the triangles beside it."},
    {0},
};
