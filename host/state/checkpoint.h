/* The checkpoint of a context: when to save, and what to resume.
 *
 * A job may consist of many runs. Each has a record under the key of its own input, so a record is
 * right for whichever run asks for it. A resumed job starts again from the top, and finds its long
 * runs done or under way. Without a checkpoint, these functions do nothing. */
#ifndef GFE_HOST_STATE_CHECKPOINT_H
#define GFE_HOST_STATE_CHECKPOINT_H

#include "host/state/digest.h"

GFE_BEGIN

typedef struct gfe_checkpoint gfe_checkpoint;

/* The caller sets the first four members, and zeroes the rest. */
typedef struct gfe_record {
    gfe_packer *describe; /* the input, after a name for the kind of run */
    gfe_packer *pack;     /* the state */
    gfe_status (*unpack)(gfe_unpacker *from, void *user);
    void *user;

    gfe_key key;
    bool is_open;
    bool is_unsaved;
    double since; /* when it was opened or saved */
} gfe_record;

bool gfe_checkpoint_is_in_use(const gfe_context *ctx);

/* Ties the file to a job, unless it is tied already; or refuses the file. A public function does so
 * first, with its own arguments: the runs that it makes of them may change in a later release. */
gfe_status gfe_checkpoint_claim(gfe_context *ctx, gfe_packer *describe, const void *user);
/* The same for a job on some ideals. */
gfe_status gfe_checkpoint_claim_ideals(gfe_context *ctx, const gfe_ideal *const *ideals,
                                       size_t count);

static inline gfe_status gfe_checkpoint_claim_ideal(gfe_context *ctx, const gfe_ideal *ideal) {
    return gfe_checkpoint_claim_ideals(ctx, &ideal, 1);
}

/* Claims the file, and unpacks the run's state if it is there. */
gfe_status gfe_record_open(gfe_context *ctx, gfe_record *record);
/* After each step of the run: saves the state if that is due. A failure to write is a warning. */
gfe_status gfe_record_step(gfe_context *ctx, gfe_record *record);
/* Saves the state of a run that is done, if that is worth it, or of one that has failed with
 * `status`. Returns that status, or an interrupt. */
gfe_status gfe_record_close(gfe_context *ctx, gfe_record *record, gfe_status status);

/* Adds a record that will not change, to a file that is claimed. It is saved when that is due. */
gfe_status gfe_record_put(gfe_context *ctx, gfe_record *record);
/* Saves the records that wait, before work that has no steps or after a failure with `status`.
 * Returns that status, or an interrupt. */
gfe_status gfe_checkpoint_settle(gfe_context *ctx, gfe_status status);

void gfe_checkpoint_free(gfe_checkpoint *checkpoint);

GFE_END

#endif
