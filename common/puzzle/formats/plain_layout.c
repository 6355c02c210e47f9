#include "common/puzzle/formats/plain_layout.h"

#include "common/base/memory.h"

/* Cells past this many go unexamined: the line is too wide anyway. */
enum {
    ROOM = 2 * GRID_MAX_SIDE
};

static plain_line measure(span text, char split)
{
    span cells[ROOM];
    plain_line line = {.text = text, .width = (uint32_t)line_split(cells, ROOM, text, split)};
    for (uint32_t i = 0, value; i < line.width && i < ROOM; i++) {
        if (cells[i].size == 0)
            continue;
        line.filled++;
        if (!word_clue(&value, cells[i]))
            continue;
        line.clues++;
        line.blanks += value == CELL_FREE && !is_digit(cells[i].data[0]);
        line.zeros += value == CELL_FREE && is_digit(cells[i].data[0]);
        line.sum += value == CLUE_ANY ? 0 : value;
    }
    return line;
}

char plain_choose_split(char *fallback, span text)
{
    size_t in_words = 0, in_characters = 0;
    bool marks_blanks = false;
    char delimiter = 0;
    for (span line; take_line(&line, &text);) {
        plain_line words = measure(line, SPLIT_WORDS);
        if (words.width == 1) {
            plain_line packed = measure(line, SPLIT_CHARACTERS);
            if (is_row(&packed) && packed.sum > 0 && packed.width > 1)
                in_characters += packed.width;
        }
        if (!is_row(&words))
            continue;
        in_words += words.width;
        marks_blanks |= words.blanks + words.zeros > 0;
        for (const char *d = "\t,;"; *d != 0 && words.width > 0; d++)
            if (span_has_any(line, (const char[]){*d, 0}) && (*d != '\t' || delimiter == 0))
                delimiter = *d;
    }
    /* Where blanks have a mark, separators only separate. Otherwise an empty field is a blank. */
    *fallback = delimiter;
    if (delimiter != 0 && !marks_blanks) {
        *fallback = 0;
        return delimiter;
    }
    if (delimiter == 0 && in_characters > in_words) {
        *fallback = SPLIT_WORDS;
        return SPLIT_CHARACTERS;
    }
    return SPLIT_WORDS;
}

/* Such as "-----", "=====" or "+--+--+". */
static bool is_rule(const plain_line *line)
{
    return !is_row(line) && span_has_only(line->text, RULE_CHARACTERS);
}

/* Text such as a title or a date is in its first or second field, or it names every column. */
static bool is_caption(const plain_line *line)
{
    span rest = line->text, first;
    if (rest.size > 0 && is_one_of(rest.data[0], ",;\t"))
        rest = span_after(rest, 1);
    first = span_trimmed(take_until(&rest, ",;\t"));
    uint32_t value;
    if (is_error_value(first))
        return false;
    return (first.size >= 4 && !word_clue(&value, first) && line->clues <= 1) ||
           (line->clues == 0 && line->filled > 1);
}

/* A line with a slip in it still counts, so that the slip is reported. */
static bool joins_run(const plain_layout *layout, size_t at)
{
    const plain_line *line = &layout->lines[at];
    if (is_row(line))
        return true;
    bool as_wide = layout->count == 1 || (at > 0 && line[-1].width == line->width) ||
                   (at + 1 < layout->count && line[1].width == line->width);
    if (splits_into_fields(layout->split))
        return as_wide && !is_caption(line);
    bool one_short_slip = line->clues > 0 && line->text.size < 3 * (size_t)line->width;
    return as_wide && (2 * line->clues > line->filled || one_short_slip);
}

/* Moves to the next run, and returns how many cells it has. */
static size_t next_run(plain_layout *layout)
{
    size_t cells = 0;
    for (layout->first = layout->end; layout->first < layout->count; layout->first++)
        if (joins_run(layout, layout->first))
            break;
    for (layout->end = layout->first;
         layout->end < layout->count && joins_run(layout, layout->end);)
        cells += layout->lines[layout->end++].width;
    return cells;
}

void plain_lay_out(plain_layout *out, span text, char split)
{
    *out = (plain_layout){.split = split};
    plain_line before = {0};
    const uint8_t *next = text.data;
    for (span rest = text, line; take_line(&line, &rest); next = rest.data) {
        for (; next < line.data; next++)
            before.gap += *next == '\n';
        plain_line measured = measure(line, split);
        uint32_t sides[2];
        if (line_dimensions(sides, line))
            measured = (plain_line){.text = line, .width = 1, .filled = 1};
        if (measured.width == 0 || is_rule(&measured)) {
            before.gap++;
            before.after_a_rule |= measured.width > 0 && !span_has_any(line, "+" BARS);
            continue;
        }
        measured.gap = before.gap;
        measured.after_a_rule = before.after_a_rule;
        before = (plain_line){0};
        out->lines = grow(out->lines, &out->capacity, out->count + 1, sizeof *out->lines);
        out->lines[out->count++] = measured;
    }

    /* A number in a title is a run too, and a solution may be the largest: take the first large. */
    size_t largest = 0;
    for (size_t cells; (cells = next_run(out)) > 0;)
        largest = cells > largest ? cells : largest;
    out->end = 0;
    while (2 * next_run(out) < largest)
        continue;
}

void plain_layout_free(plain_layout *layout)
{
    free_secret(layout->lines, layout->capacity, sizeof *layout->lines);
}

uint64_t sum_of(const plain_line *rows, size_t count)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += rows[i].sum;
    return sum;
}
