#include "cli.h"

static gfe_status run_selftest(job *run) {
    const gfe_status status =
        gfe_selftest(run->ctx, write_output, &run->out,
                     run->values[OPTION_JSON] ? GFE_FORMAT_JSON : GFE_FORMAT_TEXT);
    /* The report of a failure is the one most worth keeping. */
    run->keeps_output = status == GFE_ERROR_DEVICE;
    return status;
}

const command selftest_command = {
    .name = "selftest",
    .operands = "",
    .summary = "Checks each kernel on this machine's processor and GPUs",
    .details = "With --device, checks that device alone. Attach the report to a bug report.\n",
    .example = "selftest",
    .options = {OPTION_JSON},
    .run = run_selftest};
