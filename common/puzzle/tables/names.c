#include "common/puzzle/tables/names.h"

#include <string.h>

#include "common/puzzle/tables/tokens.h"

/* A name is one of `whole`, or has one of `parts` in it. The first row that fits counts. */
static const struct {
    field meaning;
    const char *whole, *parts;
} names[] = {
    {FIELD_UNNAMED, "",
     "color colour cellw cellh cells tile topleft topright bottomleft bottomright"},
    {FIELD_HEIGHT, "h nrow ny sizey ysize dimy", "height rows rowspan rowcount"},
    {FIELD_WIDTH, "w ncol nx sizex xsize dimx", "width cols columns colcount columncount"},
    {FIELD_ROW, "r y i t miny maxy ymin ymax starty endy posy ypos gridy celly", "row top bottom"},
    {FIELD_COL, "c x j l minx maxx xmin xmax startx endx posx xpos gridx cellx", "col left right"},
    {FIELD_VALUE, "v val value num number clue area hint", ""},
    {FIELD_SIZE, "n size gridsize boardsize shape dim dims dimension dimensions", ""},
    {FIELD_BASE, "base origin", ""},
    {FIELD_ID, "id uid uuid name", ""},
};

enum {
    LONGEST_NAME = 24
};

static bool fits(span name, const char *list, bool whole)
{
    for (size_t size; *list != 0; list += size + (list[size] == ' ')) {
        size = strcspn(list, " ");
        for (size_t at = 0; at + size <= name.size && (!whole || size == name.size); at++)
            if (name.data[at] == (uint8_t)list[0] && memcmp(name.data + at, list, size) == 0)
                return true;
    }
    return false;
}

/* "Start_Row1" is "startrow". */
static span letters_of(uint8_t room[LONGEST_NAME], span name)
{
    span letters = {room, 0};
    for (size_t i = 0; i < name.size && name.size <= LONGEST_NAME; i++)
        if (is_letter(name.data[i]))
            room[letters.size++] = name.data[i] | 0x20;
    return letters;
}

field field_named(span name)
{
    uint8_t room[LONGEST_NAME] = {0};
    name = letters_of(room, name);
    for (size_t i = 0; name.size > 0 && i < COUNT_OF(names); i++)
        if (fits(name, names[i].whole, true) || fits(name, names[i].parts, false))
            return names[i].meaning;
    return FIELD_UNNAMED;
}

bool names_an_answer(span name)
{
    uint8_t room[LONGEST_NAME] = {0};
    return fits(letters_of(room, name), "solution answer", false);
}

bool is_answer_heading(span line)
{
    size_t words = 0;
    bool found = false;
    for (token t; words < 2 && take_token(&t, &line); words += is_atom(&t) && t.text.size > 0)
        found |= span_is(t.text, "solution") || span_is(t.text, "answer");
    return found && words == 1;
}
