#include "common/net/patience.h"

#include <math.h>

void patience_grant(patience *p, double seconds)
{
    p->left = p->most = seconds;
    p->waiting = false;
}

void patience_update(patience *p, double now, uint64_t bytes, bool waiting)
{
    double spent = p->waiting ? now - p->updated : 0;
    double earned = (double)(bytes - p->bytes) / PATIENCE_BYTES_PER_SECOND;
    *p = (patience){fmin(p->most, p->left - spent + earned), p->most, now, bytes, waiting};
}

double patience_for(double timeout, uint64_t batch_cards)
{
    return timeout * (1 + (double)batch_cards / (1 << 18));
}
