#include "complexes.h"

#include <string.h>

gfe_status parse_size(job *run, size_t *number, option_id id) {
    uint64_t value = *number;
    if (run->values[id])
        CHECK(parse_number(run, &value, options[id].name, run->values[id], INT32_MAX));
    *number = value;
    return GFE_OK;
}

gfe_status read_complex(job *run, gfe_complex **complex, size_t dimension) {
    if (run->values[OPTION_NERVE] && run->values[OPTION_FLAG])
        return refuse(run, "give --nerve or --flag, not both");
    CHECK(gfe_complex_read(run->ctx, complex, run->operands[0]));
    if (!run->values[OPTION_NERVE] && !run->values[OPTION_FLAG])
        return GFE_OK;
    gfe_complex *given = *complex;
    const gfe_status status = run->values[OPTION_NERVE]
                                  ? gfe_complex_nerve(run->ctx, complex, given)
                                  : gfe_complex_flag(run->ctx, complex, given, dimension);
    gfe_complex_free(given);
    return status;
}

void print_label(job *run, const gfe_complex *complex, size_t vertex) {
    const char *label = gfe_complex_label(complex, vertex);
    if (run->values[OPTION_JSON] || strpbrk(label, " \t\r\n\"[]"))
        print_json_string(&run->out, label);
    else
        print(&run->out, "%s", label);
}

void print_simplex(job *run, const gfe_complex *complex, const uint32_t *vertices, size_t count) {
    const bool is_json = run->values[OPTION_JSON];
    print(&run->out, "[");
    for (size_t i = 0; i < count; i++) {
        if (i)
            print(&run->out, is_json ? ", " : " ");
        print_label(run, complex, vertices[i]);
    }
    print(&run->out, "]");
}
