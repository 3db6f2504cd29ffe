/* The readers of text. What one accepts must be well formed, and must come back the same when it is
 * written and read again. */
#include <string.h>

#include "device/select/devices.h"
#include "host/ideal/order.h"
#include "host/memory.h"
#include "tests/fuzz/fuzz.h"

typedef struct text {
    gfe_context *ctx;
    char *bytes;
    size_t size;
} text;

static bool append(void *user, const char *bytes, size_t size) {
    enum {
        LONGEST = 1 << 14 /* more takes time and shows nothing new */
    };
    text *to = user;
    if (to->size + size > LONGEST || GFE_RESERVE(to->ctx, to->bytes, to->size + size) != GFE_OK)
        return false;
    memcpy(to->bytes + to->size, bytes, size);
    to->size += size;
    return true;
}

/* Reads the bytes, and writes what they hold. */
typedef gfe_status copier(text *to, sample from, const gfe_field *field);

static gfe_status copy_ideal(text *to, sample from, const gfe_field *field) {
    gfe_ideal *ideal = NULL;
    GFE_CHECK(gfe_ideal_parse(from.ctx, &ideal, "f", from.bytes, from.size, field));
    const gfe_status status = gfe_ideal_write(from.ctx, append, to, ideal, GFE_FORMAT_TEXT);
    gfe_ideal_free(ideal);
    return status;
}

static gfe_status copy_module(text *to, sample from, const gfe_field *field) {
    gfe_module *module = NULL;
    GFE_CHECK(gfe_module_parse(from.ctx, &module, "f", from.bytes, from.size, field));
    const gfe_status status = gfe_module_write(from.ctx, append, to, module, GFE_FORMAT_TEXT);
    gfe_module_free(module);
    return status;
}

static gfe_status copy_map(text *to, sample from, const gfe_field *field) {
    gfe_ideal *graph = NULL;
    size_t parameters = 0;
    GFE_CHECK(gfe_map_parse(from.ctx, &graph, &parameters, "f", from.bytes, from.size, field));
    REQUIRE(from, parameters < gfe_ideal_variable_count(graph));
    const gfe_status status = gfe_ideal_write(from.ctx, append, to, graph, GFE_FORMAT_TEXT);
    gfe_ideal_free(graph);
    return status;
}

/* As the value of --poly. */
static gfe_status copy_string(text *to, sample from, const gfe_field *field) {
    static const char system[] = "x,y\n0\n0";
    gfe_status status = GFE_OK;
    gfe_ideal *ring = NULL;
    gfe_module *module = NULL;
    GFE_TRY(gfe_ideal_parse(from.ctx, &ring, "f", system, strlen(system), field));
    GFE_TRY(gfe_module_from_strings(from.ctx, &module, ring, 1 + from.size % 2, &from.bytes, 1));
    GFE_TRY(gfe_module_write(from.ctx, append, to, module, GFE_FORMAT_TEXT));
done:
    gfe_module_free(module);
    gfe_ideal_free(ring);
    return status;
}

static gfe_status copy_matrix(text *to, sample from, const gfe_field *field) {
    gfe_matrix *matrix = NULL;
    GFE_CHECK(gfe_matrix_parse(from.ctx, &matrix, "f", from.bytes, from.size, field));
    const gfe_status status = gfe_matrix_write(from.ctx, append, to, matrix, GFE_FORMAT_TEXT);
    gfe_matrix_free(matrix);
    return status;
}

static void copy_twice(sample input, copier *first, copier *second, const gfe_field *field) {
    text once = {.ctx = input.ctx};
    text twice = {.ctx = input.ctx};
    if (accepted(input, first(&once, input, field))) {
        REQUIRE(input, second(&twice, (sample){input.ctx, once.bytes, once.size}, field) == GFE_OK);
        REQUIRE(input, once.size == twice.size && memcmp(once.bytes, twice.bytes, once.size) == 0);
    }
    gfe_free(once.bytes);
    gfe_free(twice.bytes);
}

/* Made once, in a context of their own: a prime power takes longer than a small file. */
static const gfe_field *choose_field(sample *input) {
    static const uint64_t sizes[] = {101, 0, 2, 9, UINT64_C(9223372036854775783)};
    static gfe_field *fields[GFE_COUNT(sizes)];
    static gfe_context *ctx;
    const size_t i = choose(input, GFE_COUNT(sizes));
    ctx = ctx ? ctx : gfe_context_new();
    REQUIRE(*input, fields[i] || gfe_field_new(ctx, &fields[i], sizes[i]) == GFE_OK);
    return fields[i];
}

/* The first byte chooses the reader, and the second a field, which overrides the file's unless it
 * is F_101. */
void fuzz_system(sample input) {
    static copier *const readers[][2] = {{copy_ideal, copy_ideal},
                                         {copy_module, copy_module},
                                         {copy_map, copy_ideal},
                                         {copy_string, copy_module}};
    copier *const *reader = readers[choose(&input, GFE_COUNT(readers))];
    const gfe_field *field = choose_field(&input);
    copy_twice(input, reader[0], reader[1], gfe_field_size(field) == 101 ? NULL : field);
}

/* The first byte chooses the field. */
void fuzz_matrix(sample input) {
    const gfe_field *field = choose_field(&input);
    copy_twice(input, copy_matrix, copy_matrix, field);
}

void fuzz_complex(sample input) {
    gfe_complex *complex = NULL;
    if (!accepted(input, gfe_complex_parse(input.ctx, &complex, "f", input.bytes, input.size)))
        return;
    const size_t vertices = gfe_complex_vertex_count(complex);
    for (size_t v = 0; v < vertices; v++)
        REQUIRE(input, *gfe_complex_label(complex, v));
    for (size_t f = 0, size = 0; f < gfe_complex_facet_count(complex); f++) {
        const uint32_t *facet = gfe_complex_facet(complex, &size, f);
        REQUIRE(input, size && facet[size - 1] < vertices);
        for (size_t i = 1; i < size; i++)
            REQUIRE(input, facet[i - 1] < facet[i]);
    }
    gfe_complex_free(complex);
}

static void generate(sample input) {
    enum {
        MOST_WORDS = 8
    };
    const char *words[MOST_WORDS];
    size_t count = 0;
    text copy = {.ctx = input.ctx};
    text out = {.ctx = input.ctx};
    char *rest = append(&copy, input.bytes, input.size + 1) ? copy.bytes : NULL;
    while (rest && count < MOST_WORDS)
        words[count++] = strsep(&rest, " ");
    accepted(input, gfe_generate(input.ctx, append, &out, words, count));
    gfe_free(copy.bytes);
    gfe_free(out.bytes);
}

/* The strings that the library takes: a field, an order, a device and a family. */
void fuzz_options(sample input) {
    gfe_field *field = NULL;
    gfe_order order;
    gfe_device_choice choice;
    if (accepted(input, gfe_field_parse(input.ctx, &field, input.bytes)))
        REQUIRE(input, gfe_field_size(field) != 1 && gfe_field_size(field) <= INT64_MAX);
    gfe_field_free(field);
    if (accepted(input, gfe_order_parse(input.ctx, &order, input.bytes, 3)))
        REQUIRE(input, order.block <= 3);
    gfe_order_clear(&order);
    const gfe_status status = gfe_device_choice_parse(input.ctx, &choice, input.bytes);
    if (status != GFE_ERROR_DEVICE && accepted(input, status))
        REQUIRE(input, choice.card_count >= 1 && choice.card_count <= GFE_MAX_GPUS);
    generate(input);
}
