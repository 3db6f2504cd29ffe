#include <inttypes.h>

#include "cli.h"

static void print_subfields(job *run, const char *separator) {
    const unsigned degree = gfe_field_degree(run->field);
    uint64_t size = 1;
    for (unsigned k = 1; k <= degree; k++) {
        size *= gfe_field_characteristic(run->field);
        const char *quote = run->values[OPTION_JSON] && size > UINT64_C(1) << 53 ? "\"" : "";
        if (degree % k == 0)
            print(&run->out, "%s%s%" PRIu64 "%s", k > 1 ? separator : "", quote, size, quote);
    }
}

static gfe_status write_powers(job *run, const gfe_matrix *powers) {
    const bool json = run->values[OPTION_JSON];
    print(&run->out, json ? ", \"powers\": [\"" : "powers: ");
    for (size_t i = 0; i < gfe_matrix_cols(powers); i++) {
        if (i)
            print(&run->out, json ? "\", \"" : " ");
        CHECK(gfe_element_write(run->ctx, write_output, &run->out, run->field,
                                gfe_matrix_entry(powers, 0, i)));
    }
    print(&run->out, json ? "\"]" : "\n");
    return GFE_OK;
}

static gfe_status write_field(job *run, const gfe_matrix *powers) {
    const bool json = run->values[OPTION_JSON];
    print(&run->out,
          json ? "{\"field\": \"%" PRIu64 "\", \"modulus\": \"" : "size: %" PRIu64 "\nmodulus: ",
          gfe_field_size(run->field));
    CHECK(gfe_modulus_write(run->ctx, write_output, &run->out, run->field));
    print(&run->out, json ? "\", \"subfields\": [" : "\nsubfields: ");
    print_subfields(run, json ? ", " : " ");
    print(&run->out, json ? "]" : "\n");
    if (powers)
        CHECK(write_powers(run, powers));
    if (json)
        print(&run->out, "}\n");
    return GFE_OK;
}

static gfe_status run_field(job *run) {
    gfe_matrix *powers = NULL;
    CHECK(gfe_field_parse(run->ctx, &run->field, run->operands[0]));
    if (!gfe_field_size(run->field))
        return refuse(run, "this command describes a finite field, not the rationals");
    if (run->values[OPTION_POWERS]) {
        uint64_t exponent = 0;
        CHECK(parse_number(run, &exponent, "powers", run->values[OPTION_POWERS], UINT64_MAX));
        CHECK(gfe_field_powers(run->ctx, &powers, run->field, exponent));
    }
    const gfe_status status = write_field(run, powers);
    gfe_matrix_free(powers);
    return status;
}

const command field_command = {
    .name = "field",
    .operands = "Q",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "The modulus, subfields and powers of a finite field",
    .details = "The modulus is the minimal polynomial of the generator a: the Conway polynomial\n"
               "where one is known.\n",
    .example = "field 5^2 --powers 3",
    .options = {OPTION_POWERS, OPTION_JSON},
    .run = run_field};
