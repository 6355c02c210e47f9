#include "common/net/stall_timeout.h"

#include <math.h>

void stall_timeout_start(stall_timeout *p, double seconds)
{
    p->left = p->most = seconds;
    p->waiting = false;
}

void stall_timeout_update(stall_timeout *p, double now, uint64_t bytes, bool waiting)
{
    double spent = p->waiting ? now - p->updated : 0;
    double earned = (double)(bytes - p->bytes) / STALL_BYTES_PER_SECOND;
    *p = (stall_timeout){fmin(p->most, p->left - spent + earned), p->most, now, bytes, waiting};
}

double stall_timeout_for(double timeout, uint64_t batch_cards)
{
    return timeout * (1 + (double)batch_cards / (1 << 18));
}
