/* Shakashaka. */
#include "common/explain/wording/list.h"

const wording shakashaka_wording[] = {
    {"shakashaka.plan", .topic = "The plan", .scene = "fillings",
     .aside = "The white areas are all rectangles exactly if every white angle at a grid point is "
              "90, 180 or 360 degrees. The prover picks each white cell's filling in secret. Each "
              "grid point, and each number, is checked at the last white cell that touches it."},
    {"shakashaka.cell", ABOUT_CELL, .chapter = "The cell in {place}"},
    {"shakashaka.look-up-point", ABOUT_POINT, .topic = "The grid point at {place}",
     .says = "A face-down table, laid in public, says for every case whether the angles here are "
             "right. What an earlier cell hid picks its part of the table, and the shuffle hides "
             "which (cell {b} of {c}).",
     .rows = {"table", "value"}},
    {"shakashaka.look-up-number", ABOUT_CELL, .topic = "The {given} in {place}",
     .says = "A face-down table, laid in public, says for every case whether this count is right. "
             "Whether an earlier cell has a triangle picks its part of the table, and the shuffle "
             "hides which (cell {b} of {c}).",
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
