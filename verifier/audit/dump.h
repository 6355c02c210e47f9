/* Prints a transcript on standard output, one value to a line, for diff. */
#pragma once

#include "verifier/audit/audit.h"

extern observer dump_observer;
