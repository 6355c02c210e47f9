/* The commands of shikaku-verifier. */
#pragma once

#include "common/cli/command.h"

extern const command challenge_command;
extern const command verifier_serve_command;
extern const command verifier_ping_command;
extern const command simulate_command;
extern const command inspect_command;
extern const command audit_command;
extern const command audit_log_command;
