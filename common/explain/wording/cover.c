/* Exact cover. */
#include "common/explain/wording/list.h"

const wording cover_wording[] = {
    {"cover.plan",
     .aside = "Anyone can list each clue's candidates. The prover picks one for each clue in "
              "secret, and then every cell is shown to be covered exactly once."},
    {"cover.clue", ABOUT_CLUE, DRAW_CANDIDATES, .chapter = CLUE_CHAPTER,
     .topic = "Picking a rectangle"},
    {"cover.pick",
     .says = "Each of this clue's {a} candidates is a pile, with a 1 for each cell that it covers. "
             "The prover's secret 1 picks a pile, and the shuffle hides which.",
     .rows = {"cells", "choice"}},
    {"cover.only-candidate", .aside = "This clue has only one candidate, as anyone can see. Its "
                                      "cards are laid with no secret choice."},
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
