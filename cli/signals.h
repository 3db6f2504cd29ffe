/* Ctrl-C ends the command with status 130 within a second, and no signal that can be caught leaves
 * half a file behind. */
#ifndef GFE_CLI_SIGNALS_H
#define GFE_CLI_SIGNALS_H

#include <gfelim.h>

/* NULL withdraws the context. */
void interrupt_on_signal(gfe_context *ctx);
/* SIGTERM, which schedulers and mpirun send, and SIGHUP then act as Ctrl-C does. */
void interrupt_on_termination(void);

/* For up to two files at once. */
void remove_on_signal(const char *path);
void keep_on_signal(const char *path);

#endif
