#include "common/explain/kinds/kind.h"

const explain_kind *explain_kind_of(const statement *s)
{
#define ROW_OF(name, NAME, number) [number] = &name##_explained,
    static const explain_kind *const kinds[] = {EACH_KIND(ROW_OF)};
    return kinds[s->kind];
}
