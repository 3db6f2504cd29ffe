#include "cli.h"

static gfe_status run_devices(job *run) {
    return gfe_devices_write(run->ctx, write_output, &run->out,
                             run->values[OPTION_JSON] ? GFE_FORMAT_JSON : GFE_FORMAT_TEXT);
}

const command devices_command = {.name = "devices",
                                 .operands = "",
                                 .summary = "The processor and the GPUs that gfelim can use",
                                 .example = "devices --json",
                                 .options = {OPTION_JSON},
                                 .run = run_devices};
