/* Ctrl-C ends the command with status 130 within a second, and no signal that can be caught leaves
 * half a file behind. Both functions take NULL to withdraw. */
#ifndef GFE_CLI_SIGNALS_H
#define GFE_CLI_SIGNALS_H

#include <gfelim.h>

void interrupt_on_signal(gfe_context *ctx);
void remove_on_signal(const char *path);

#endif
