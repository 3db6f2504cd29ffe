/* The images that a lift has used, which a checkpoint keeps one to a record.
 *
 * A lift's job is a function, with no name for a key. So it is known by what it does: its first
 * prime is a fixed one, and the keys come from the inputs and the image there. That run is no loss
 * on resuming, since the traces must be learnt again. The lift's check does not rely on any of it.
 */
#ifndef GFE_F4_RATIONAL_STATE_H
#define GFE_F4_RATIONAL_STATE_H

#include "f4/rational/lift.h"
#include "host/state/checkpoint.h"

/* The caller sets the first two members, and zeroes the rest. */
typedef struct gfe_journal {
    gfe_context *ctx;
    const gfe_lifting *lifting;

    uint64_t prime; /* the last fixed one */
    bool is_open;   /* the caller clears it to disown the images so far */
    gfe_key key;
    size_t count; /* of images read or added since it was opened */
} gfe_journal;

/* The next prime at whose image the journal can be opened; 0 if it is open, or none is kept. */
uint64_t gfe_journal_prime(gfe_journal *journal);
gfe_status gfe_journal_open(gfe_journal *journal, const gfe_ideal *image);

/* NULL after the last saved image. */
gfe_status gfe_journal_read(gfe_journal *journal, gfe_ideal **image);
/* Does nothing unless the journal is open. End with gfe_checkpoint_settle. */
gfe_status gfe_journal_add(gfe_journal *journal, const gfe_ideal *image);

#endif
