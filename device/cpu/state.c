#include "device/cpu/state.h"

#include "host/memory.h"

typedef struct choice {
    gfe_cpu *cpu;
    const gfe_field *field;
} choice;

static void choose(const void *argument, size_t task, size_t thread) {
    const choice *job = argument;
    (void)task;
    (void)thread;
    job->cpu->tier->choose(&job->cpu->method, job->field);
}

const gfe_method *gfe_cpu_method(gfe_cpu *cpu, const gfe_field *field) {
    /* As a task, its constants are rounded as the kernels round. */
    if (cpu->method.field.q != field->q || cpu->method.field.modulus != field->modulus)
        gfe_run_tasks(cpu->base.ctx, choose, &(choice){cpu, field}, 1, 1);
    return &cpu->method;
}

gfe_status gfe_cpu_reserve(gfe_cpu *cpu, size_t bytes) {
    if (bytes <= cpu->workspace_bytes)
        return GFE_OK;
    gfe_free(cpu->workspace);
    cpu->workspace_bytes = 0;
    GFE_CHECK(GFE_NEW(cpu->base.ctx, cpu->workspace, bytes));
    cpu->workspace_bytes = bytes;
    return GFE_OK;
}
