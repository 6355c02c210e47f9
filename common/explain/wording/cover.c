/* Exact cover. */
#include "common/explain/wording/list.h"

const wording cover_wording[] = {
    {"cover.plan", .topic = "The plan", .scene = "cover",
     .aside = "Anyone can list each clue's candidates. The prover picks one for each clue in "
              "secret, and then every cell is shown to be covered exactly once."},
    {"cover.clue", ABOUT_CLUE, DRAW_CANDIDATES, .chapter = CLUE_CHAPTER,
     .topic = "Picking a rectangle"},
    {"cover.candidates", .scene = "candidates",
     .aside = "This clue has {a} candidates. Each is laid in public as a pile, with a card for "
              "each cell that any of them reaches: 1 if it covers that cell, and 0 if not."},
    {"cover.only-candidate", .scene = "candidates",
     .aside = "This clue has only one candidate, as anyone can see. Each of its cells gets a 1, "
              "and there is nothing to choose."},
    {"cover.pick",
     .says = "The prover's face-down 1 picks a candidate's pile, and the shuffle hides which. That "
             "pile's cards go to their cells, still face down.",
     .rows = {"cells", "choice"}},
    {"cover.cell-of-one", ABOUT_CELL, .topic = "The cell in {place}",
     .says = "Only one clue can reach this cell. Its card must show 1.",
     .so = "So the cell is covered.", .otherwise = "No rectangle covers this cell."},
    {"cover.cell-of-many", ABOUT_CELL, .topic = "The cell in {place}",
     .says = "{b} clues can reach this cell, and each has given it a card. They must be one 1 "
             "among 0s.",
     .so = "So exactly one rectangle covers the cell, and the shuffle hides which.",
     .otherwise =
         "Each 1 is a rectangle on this cell, so the rectangles overlap here or leave a gap.",
     .rows = {"cards"}},
    {0},
};
