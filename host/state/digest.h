/* Keys that stand for inputs. Two inputs with one key would give a wrong answer, so it is SHA-256.
 */
#ifndef GFE_HOST_STATE_DIGEST_H
#define GFE_HOST_STATE_DIGEST_H

#include "host/state/pack.h"

GFE_BEGIN

typedef struct gfe_key {
    unsigned char bytes[32];
} gfe_key;

/* The key of what a packer writes. */
gfe_status gfe_digest(gfe_context *ctx, gfe_key *key, gfe_packer *pack, const void *user);

/* An ideal's field and polynomials, whatever the order of their terms and the variables' names. */
void gfe_describe_ideal(gfe_writer *writer, const gfe_ideal *ideal);

GFE_END

#endif
