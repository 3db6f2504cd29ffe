/* An ideal as a system that can be read again, as JSON, or in another program's language. */
#include <stdio.h>

#include "host/io/module/vectors.h"
#include "host/io/text/scan.h"
#include "host/rational/write.h"

/* In each language. K is the size of the first block, $ that of the rest, and @ the weights. */
typedef struct order_names {
    const char *msolve, *singular, *m2;
} order_names;

static order_names names_of_order(gfe_order order) {
    switch (order.kind) {
    case GFE_ORDER_DEGLEX:
        return (order_names){"graded lexicographical", "Dp", "GLex"};
    case GFE_ORDER_LEX:
        return (order_names){"lexicographical", "lp", "Lex"};
    case GFE_ORDER_ELIMINATION:
        return (order_names){
            "eliminating first K variables, blocks: graded reverse lexicographical", "dp(K), dp($)",
            "GRevLex => K, GRevLex => $"};
    case GFE_ORDER_WEIGHTED:
        return (order_names){"reverse lexicographical with weights @", "wp(@)", "GRevLex => {@}"};
    default:
        return (order_names){"graded reverse lexicographical", "dp", "GRevLex"};
    }
}

static void write_order(gfe_writer *writer, const gfe_ideal *ideal, const char *name) {
    for (; *name; name++) {
        if (*name == 'K' || *name == '$')
            gfe_write_number(writer, *name == 'K' ? ideal->order.block
                                                  : ideal->variable_count - ideal->order.block);
        else if (*name != '@')
            gfe_write_char(writer, *name);
        for (size_t v = 0; *name == '@' && v < ideal->variable_count; v++) {
            gfe_write(writer, v ? ", " : "");
            gfe_write_number(writer, ideal->order.weights[v]);
        }
    }
}

static void write_variables(gfe_writer *writer, const gfe_ideal *ring, const char *separator) {
    for (size_t i = 0; i < ring->variable_count; i++) {
        gfe_write(writer, i ? separator : "");
        gfe_write(writer, gfe_ideal_variable(ring, i));
    }
}

/* No polynomials at all are written as 0. */
static void write_polynomials(gfe_writer *writer, const gfe_printer *printer,
                              const char *separator) {
    if (!printer->ideal->size)
        gfe_write_char(writer, '0');
    gfe_print_list(writer, printer, separator);
}

static void write_generators(gfe_writer *writer, const gfe_printer *printer, gfe_format format) {
    if (printer->module)
        gfe_print_vectors(writer, printer, format);
    else
        write_polynomials(writer, printer, ",\n");
}

static void write_modulus_line(gfe_writer *writer, const gfe_printer *printer, const char *before,
                               const char *after) {
    if (printer->ideal->field.degree == 1)
        return;
    gfe_write(writer, before);
    gfe_write_modulus(writer, &printer->ideal->field, printer->generator);
    gfe_write(writer, after);
}

static void write_text(gfe_writer *writer, const gfe_printer *printer) {
    write_variables(writer, printer->ring, ",");
    gfe_write_char(writer, '\n');
    gfe_write_number(writer, printer->ideal->field.q);
    write_modulus_line(writer, printer, " # ", " = 0");
    gfe_write_char(writer, '\n');
    write_generators(writer, printer, GFE_FORMAT_TEXT);
    gfe_write_char(writer, '\n');
}

/* A name has no character that JSON would have to escape. */
static void write_json(gfe_writer *writer, const gfe_printer *printer) {
    if (printer->module) {
        gfe_print_vectors(writer, printer, GFE_FORMAT_JSON);
        return;
    }
    if (!printer->ideal->size) {
        gfe_write(writer, "[]");
        return;
    }
    gfe_write(writer, "[\"");
    write_polynomials(writer, printer, "\",\n\"");
    gfe_write(writer, "\"]");
}

static void write_msolve(gfe_writer *writer, const gfe_printer *printer) {
    const gfe_ideal *ideal = printer->ideal;
    gfe_write(writer, ideal->is_basis ? "#Reduced Groebner basis data\n" : "#Ideal data\n");
    gfe_write(writer, "#---\n#field characteristic: ");
    gfe_write_number(writer, ideal->field.p);
    write_modulus_line(writer, printer, "\n#field modulus:        ", "");
    gfe_write(writer, "\n#variable order:       ");
    write_variables(writer, printer->ring, ", ");
    gfe_write(writer, "\n#monomial order:       ");
    write_order(writer, ideal, names_of_order(ideal->order).msolve);
    gfe_write(writer, "\n#length of basis:      ");
    gfe_write_number(writer, ideal->size);
    gfe_write(writer, ideal->size == 1 ? " element" : " elements");
    if (ideal->size != 1 && ideal->is_basis)
        gfe_write(writer, " sorted by increasing leading monomials");
    gfe_write(writer, "\n#---\n[");
    write_polynomials(writer, printer, ",\n");
    gfe_write(writer, "]:\n");
}

static void write_renaming(gfe_writer *writer, const gfe_printer *printer, const char *comment) {
    if (printer->ring == printer->ideal)
        return;
    gfe_write(writer, comment);
    gfe_write(writer, " The variables stand for ");
    write_variables(writer, printer->ideal, ", ");
    gfe_write_char(writer, '\n');
}

static void write_unused_name(gfe_writer *writer, const gfe_printer *printer, const char *before,
                              const char *stem, const char *after) {
    char name[GFE_NAME_ROOM];
    gfe_unused_name(name, printer->ring, stem);
    gfe_write(writer, before);
    gfe_write(writer, name);
    gfe_write(writer, after);
}

static void write_singular_order(gfe_writer *writer, const gfe_printer *printer) {
    const bool has_position = printer->module && printer->module->is_ordered;
    const bool position_first = has_position && printer->module->position_first;
    const bool is_list = has_position || printer->ideal->order.kind == GFE_ORDER_ELIMINATION;
    gfe_write(writer, position_first ? "(c, " : is_list ? "(" : "");
    write_order(writer, printer->ideal, names_of_order(printer->ideal->order).singular);
    gfe_write(writer, has_position && !position_first ? ", c)" : is_list ? ")" : "");
}

static void write_singular(gfe_writer *writer, const gfe_printer *printer) {
    const gfe_field *field = &printer->ideal->field;
    write_renaming(writer, printer, "//");
    write_unused_name(writer, printer, "ring ", "R", " = (");
    /* Singular's prime fields end at 2^31; past that it has the ring Z/p. */
    gfe_write(writer, field->p > INT32_MAX ? "integer, " : "");
    gfe_write_number(writer, field->p);
    if (field->degree > 1) {
        gfe_write(writer, ", ");
        gfe_write(writer, printer->generator);
    }
    gfe_write(writer, "), (");
    write_variables(writer, printer->ring, ", ");
    gfe_write(writer, "), ");
    write_singular_order(writer, printer);
    write_modulus_line(writer, printer, ";\nminpoly = ", "");
    const gfe_module *module = printer->module;
    write_unused_name(writer, printer, module ? ";\nmodule " : ";\nideal ", module ? "M" : "I",
                      " =\n");
    write_generators(writer, printer, GFE_FORMAT_SINGULAR);
    if (module) {
        write_unused_name(writer, printer, ";\nattrib(", "M", ", \"rank\", ");
        gfe_write_number(writer, module->length);
        gfe_write_char(writer, ')');
    }
    gfe_write(writer, ";\n");
}

static void write_m2_order(gfe_writer *writer, const gfe_printer *printer) {
    const bool has_position = printer->module && printer->module->is_ordered;
    const bool position_first = has_position && printer->module->position_first;
    const char *name = names_of_order(printer->ideal->order).m2;
    const bool is_list = has_position || strchr(name, '=');
    gfe_write(writer, position_first ? "{Position => Down, " : is_list ? "{" : "");
    write_order(writer, printer->ideal, name);
    gfe_write(writer, has_position && !position_first ? ", Position => Down}" : is_list ? "}" : "");
}

/* The list of vectors is transposed, since to transpose a matrix would shift the degrees. */
static void write_m2(gfe_writer *writer, const gfe_printer *printer) {
    const gfe_field *field = &printer->ideal->field;
    write_renaming(writer, printer, "--");
    write_unused_name(writer, printer, "", "R", field->degree > 1 ? " = (GF(" : " = (");
    gfe_write(writer, field->p ? "ZZ/" : "QQ");
    if (field->p)
        gfe_write_number(writer, field->p);
    if (field->degree > 1) {
        gfe_write_char(writer, '[');
        gfe_write(writer, printer->generator);
    }
    write_modulus_line(writer, printer, "]/(", "))");
    gfe_write(writer, ")[");
    write_variables(writer, printer->ring, ", ");
    gfe_write(writer, ", MonomialOrder => ");
    write_m2_order(writer, printer);
    const gfe_module *module = printer->module;
    write_unused_name(writer, printer, "];\n", module ? "M" : "I",
                      module ? " = image " : " = ideal ");
    write_unused_name(writer, printer, "matrix(", "R", module ? ", transpose {\n" : ", {{\n");
    write_generators(writer, printer, GFE_FORMAT_M2);
    gfe_write(writer, module ? "});\n" : "}});\n");
}

/* One letter and a number, as in x, x12 or x_1: any other name may be a word of the language, and
 * in Macaulay2 x_1 is an entry of x, and o1 the first output. */
static bool suits_script(const char *name, gfe_format format) {
    const char *number = name + 1 + (format == GFE_FORMAT_SINGULAR && name[1] == '_');
    if (format == GFE_FORMAT_M2 && name[0] == 'o' && name[1])
        return false;
    return gfe_is_letter(name[0]) && number[strspn(number, "0123456789")] == '\0';
}

/* Makes a ring of x1, x2, ... unless the ideal's own names are safe in a script. */
static gfe_status rename_for_script(gfe_context *ctx, gfe_ideal **ring, const gfe_ideal *ideal,
                                    gfe_format format) {
    size_t suitable = 0;
    while (suitable < ideal->variable_count &&
           suits_script(gfe_ideal_variable(ideal, suitable), format))
        suitable++;
    if (suitable == ideal->variable_count)
        return GFE_OK;
    GFE_CHECK(gfe_ideal_new(ctx, ring, &ideal->field));
    for (size_t i = 0; i < ideal->variable_count; i++) {
        char name[GFE_NAME_ROOM];
        const int length = snprintf(name, sizeof name, "x%zu", i + 1);
        GFE_CHECK(gfe_ideal_add_variable(ctx, *ring, name, (size_t)length));
    }
    return GFE_OK;
}

gfe_status gfe_system_write(gfe_context *ctx, gfe_sink *sink, void *user, const gfe_ideal *ideal,
                            gfe_format format, const gfe_module *module) {
    static void (*const writers[])(gfe_writer *,
                                   const gfe_printer *) = {[GFE_FORMAT_TEXT] = write_text,
                                                           [GFE_FORMAT_JSON] = write_json,
                                                           [GFE_FORMAT_MSOLVE] = write_msolve,
                                                           [GFE_FORMAT_SINGULAR] = write_singular,
                                                           [GFE_FORMAT_M2] = write_m2};
    if ((size_t)format >= GFE_COUNT(writers))
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "%d is no format", (int)format);
    if (format == GFE_FORMAT_SINGULAR && ideal->field.degree > 1 && ideal->field.p > INT32_MAX)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "Singular has no extension of a prime past 2^31");

    gfe_status status = GFE_OK;
    gfe_ideal *renamed = NULL;
    gfe_printer printer = {0};
    gfe_writer writer;
    if (format == GFE_FORMAT_SINGULAR || format == GFE_FORMAT_M2)
        GFE_TRY(rename_for_script(ctx, &renamed, ideal, format));
    GFE_TRY(gfe_printer_init(ctx, &printer, ideal, renamed ? renamed : ideal,
                             format == GFE_FORMAT_MSOLVE));
    printer.module = module;
    GFE_TRY(gfe_writer_open(ctx, &writer, sink, user));
    writers[format](&writer, &printer);
    status = gfe_writer_close(&writer);
done:
    gfe_printer_clear(&printer);
    gfe_ideal_free(renamed);
    return status;
}

gfe_status gfe_ideal_write(gfe_context *ctx, gfe_sink *sink, void *user, const gfe_ideal *ideal,
                           gfe_format format) {
    return gfe_system_write(ctx, sink, user, ideal, format, NULL);
}

gfe_status gfe_polynomial_write(gfe_context *ctx, gfe_sink *sink, void *user,
                                const gfe_ideal *ideal, size_t polynomial) {
    if (polynomial >= ideal->size)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "there is no polynomial %zu among %zu", polynomial,
                        ideal->size);
    gfe_status status = GFE_OK;
    gfe_printer printer = {0};
    gfe_writer writer;
    GFE_TRY(gfe_printer_init(ctx, &printer, ideal, ideal, false));
    GFE_TRY(gfe_writer_open(ctx, &writer, sink, user));
    gfe_print_polynomial(&writer, &printer, polynomial);
    status = gfe_writer_close(&writer);
done:
    gfe_printer_clear(&printer);
    return status;
}

gfe_status gfe_coefficient_write(gfe_context *ctx, gfe_sink *sink, void *user,
                                 const gfe_ideal *ideal, size_t polynomial, size_t term) {
    if (polynomial >= ideal->size || term >= gfe_ideal_terms(ideal, polynomial))
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "there is no term %zu of polynomial %zu", term,
                        polynomial);
    const uint64_t coefficient = ideal->coefficients[ideal->term_offsets[polynomial] + term];
    char generator[GFE_NAME_ROOM];
    mpq_t view;
    gfe_writer writer;
    GFE_CHECK(gfe_writer_open(ctx, &writer, sink, user));
    if (gfe_is_rational(&ideal->field)) {
        gfe_write_rational(&writer, gfe_rationals_view(view, &ideal->rationals, coefficient));
    } else {
        gfe_generator_name(generator, ideal);
        gfe_write_element(&writer, &ideal->field, generator, coefficient);
    }
    return gfe_writer_close(&writer);
}
