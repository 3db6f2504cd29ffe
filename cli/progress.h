/* One line on a terminal that says how far long work is. It appears after a second, and makes way
 * for anything else that is written. In a pipe or a file there is none. */
#ifndef GFE_CLI_PROGRESS_H
#define GFE_CLI_PROGRESS_H

#include <gfelim.h>

void start_progress(const char *command);
/* Clears the line for good. */
void end_progress(void);

/* Takes an event of the kind GFE_EVENT_PROGRESS. */
void note_progress(const gfe_event *event);
/* Clears the line before other text reaches the terminal; `last` is that text's last character. */
void make_way(char last);
/* Safe in a signal handler. */
void erase_progress(void);

#endif
