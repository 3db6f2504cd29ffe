/* Learning a run of F4, to replay it for other coefficients. */
#ifndef GFE_F4_TRACE_H
#define GFE_F4_TRACE_H

#include "f4/f4.h"

/* Takes over a finished round's matrix and the columns of its echelon form. */
gfe_status gfe_trace_record(gfe_trace *trace, gfe_macaulay *matrix, gfe_echelon *echelon,
                            uint64_t degree);

/* After a failure both outputs are NULL. */
gfe_status gfe_trace_learn(gfe_context *ctx, gfe_ideal **basis, gfe_trace **trace,
                           const gfe_ideal *ideal, gfe_f4_settings settings);
/* As gfe_gb_replay. */
gfe_status gfe_trace_replay(gfe_context *ctx, gfe_ideal **basis, gfe_trace *trace,
                            const gfe_ideal *ideal);

#endif
