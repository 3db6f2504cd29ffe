/* From the top dimension down, the faces of one dimension are found by sorting their mentions: in
 * the boundaries of the faces above, and among the given facets. So the work is proportional to the
 * size of the index, however much the facets overlap. */
#include "homology/faces.h"

#include <string.h>

#include "homology/derived/builder.h"
#include "host/memory.h"

typedef struct item {
    uint64_t key; /* some vertices of the face, packed */
    uint32_t mention;
} item;

/* One dimension in the making. Mention i * (width + 1) + j is face i above without its vertex j;
 * the facets of this width follow those. */
typedef struct level {
    gfe_context *ctx;
    const gfe_complex *complex;
    unsigned vertex_bits;
    uint32_t width;        /* the vertices of a face */
    const uint32_t *above; /* the vertices of the faces above */
    uint32_t incidences;   /* how many mentions they make */
    uint32_t *boundary;    /* the face that each of those names */
    size_t *facets;        /* where each facet of this width starts */
    size_t mentions;
    uint32_t *vertices; /* of the `count` faces found */
    size_t count;
    item *items, *spare;
} level;

/* A list of vertices, less the one at `gap`. */
typedef struct face {
    const uint32_t *vertices;
    uint32_t gap;
} face;

static inline face mentioned(const level *l, uint32_t mention) {
    if (mention >= l->incidences)
        return (face){l->complex->vertices + l->facets[mention - l->incidences], l->width};
    const uint32_t gap = mention % (l->width + 1);
    return (face){l->above + (mention - gap), gap};
}

static inline uint32_t vertex_of(face f, uint32_t position) {
    return f.vertices[position + (position >= f.gap)];
}

static void insertion_sort(item *items, size_t count) {
    for (size_t i = 1; i < count; i++) {
        const item next = items[i];
        size_t at = i;
        for (; at > 0 && items[at - 1].key > next.key; at--)
            items[at] = items[at - 1];
        items[at] = next;
    }
}

static void radix_sort(item *items, item *spare, size_t count) {
    uint64_t differing = 0;
    for (size_t i = 0; i < count; i++)
        differing |= items[i].key ^ items[0].key;
    item *from = items;
    item *to = spare;
    while (differing) {
        const int shift = __builtin_ctzll(differing);
        uint32_t starts[257] = {0};
        differing &= ~(UINT64_C(255) << shift);
        for (size_t i = 0; i < count; i++)
            starts[((from[i].key >> shift) & 255) + 1]++;
        for (size_t digit = 0; digit < 256; digit++)
            starts[digit + 1] += starts[digit];
        for (size_t i = 0; i < count; i++)
            to[starts[(from[i].key >> shift) & 255]++] = from[i];
        item *sorted = to;
        to = from;
        from = sorted;
    }
    if (from != items)
        memcpy(items, from, count * sizeof *items);
}

/* All the items name one new face. */
static void add_face(level *l, const item *items, size_t count) {
    const face f = mentioned(l, items[0].mention);
    for (uint32_t i = 0; i < l->width; i++)
        l->vertices[l->count * l->width + i] = vertex_of(f, i);
    for (size_t i = 0; i < count; i++)
        if (items[i].mention < l->incidences)
            l->boundary[items[i].mention] = (uint32_t)l->count;
    l->count++;
}

/* Numbers the faces of items that agree in their first `known` vertices. Each level of
 * the recursion takes at least two more. */
static void add_faces(level *l, item *items, size_t count, uint32_t known) {
    enum {
        FEW = 64
    };
    if (count == 1 || known == l->width) {
        add_face(l, items, count);
        return;
    }
    const uint32_t end = (uint32_t)gfe_min(l->width, known + 64 / l->vertex_bits);
    for (size_t i = 0; i < count; i++) {
        const face f = mentioned(l, items[i].mention);
        uint64_t key = 0;
        for (uint32_t position = known; position < end; position++)
            key = key << l->vertex_bits | vertex_of(f, position);
        items[i].key = key;
    }
    if (count <= FEW)
        insertion_sort(items, count);
    else
        radix_sort(items, l->spare, count);
    for (size_t first = 0, i = 1; i <= count; i++)
        if (i == count || items[i].key != items[first].key) {
            add_faces(l, items + first, i - first, end);
            first = i;
        }
}

static gfe_status add_bucket(level *l, const uint32_t *mentions, size_t count) {
    GFE_CHECK(GFE_RESERVE(l->ctx, l->items, count));
    GFE_CHECK(GFE_RESERVE(l->ctx, l->spare, count));
    GFE_CHECK(GFE_RESERVE(l->ctx, l->vertices, (l->count + count) * l->width));
    for (size_t i = 0; i < count; i++)
        l->items[i].mention = mentions[i];
    add_faces(l, l->items, count, 1);
    return gfe_poll(l->ctx);
}

/* Mentions are first grouped by their first vertex, so that the rest is sorted in the cache. */
static gfe_status number_faces(level *l) {
    gfe_status status = GFE_OK;
    const size_t vertex_count = l->complex->vertex_count;
    uint32_t *starts = NULL;
    uint32_t *grouped = NULL;
    GFE_TRY(GFE_NEW_ZEROED(l->ctx, starts, vertex_count + 1));
    GFE_TRY(GFE_NEW(l->ctx, grouped, l->mentions));
    for (uint32_t mention = 0; mention < l->mentions; mention++)
        starts[vertex_of(mentioned(l, mention), 0)]++;
    for (size_t v = 0; v < vertex_count; v++)
        starts[v + 1] += starts[v];
    for (uint32_t mention = (uint32_t)l->mentions; mention-- > 0;)
        grouped[--starts[vertex_of(mentioned(l, mention), 0)]] = mention;
    for (size_t v = 0; v < vertex_count; v++)
        if (starts[v + 1] > starts[v])
            GFE_TRY(add_bucket(l, grouped + starts[v], starts[v + 1] - starts[v]));
done:
    gfe_free(starts);
    gfe_free(grouped);
    return status;
}

static gfe_status list_facets(level *l) {
    const size_t *offsets = l->complex->offsets;
    size_t count = 0;
    for (size_t i = 0; i < l->complex->facet_count; i++)
        count += offsets[i + 1] - offsets[i] == l->width;
    GFE_CHECK(GFE_NEW(l->ctx, l->facets, count));
    l->mentions = l->incidences + count;
    count = 0;
    for (size_t i = 0; i < l->complex->facet_count; i++)
        if (offsets[i + 1] - offsets[i] == l->width)
            l->facets[count++] = offsets[i];
    return GFE_OK;
}

/* Indexes dimension d. `vertices` holds those of the faces above, and then those of the new. */
static gfe_status index_dimension(gfe_context *ctx, gfe_faces *faces, uint32_t **vertices,
                                  const gfe_complex *complex, size_t d) {
    gfe_status status = GFE_OK;
    const size_t incidences = d + 1 < faces->size ? faces->counts[d + 1] * (d + 2) : 0;
    level l = {.ctx = ctx,
               .complex = complex,
               .vertex_bits = 64 - (unsigned)__builtin_clzll(complex->vertex_count),
               .width = (uint32_t)d + 1,
               .above = *vertices,
               .incidences = (uint32_t)incidences};
    GFE_TRY(list_facets(&l));
    if (incidences >= GFE_NONE || l.mentions >= GFE_NONE)
        GFE_TRY(GFE_FAIL(ctx, GFE_ERROR_LIMIT,
                         "too many faces: those of dimension %zu are named over 2^32 times", d));
    if (incidences) {
        GFE_TRY(GFE_NEW(ctx, faces->boundaries[d + 1], incidences));
        l.boundary = faces->boundaries[d + 1];
    }
    GFE_TRY(number_faces(&l));
    faces->counts[d] = l.count;
    if (l.count > GFE_MAX_DIMENSION)
        status = GFE_FAIL(ctx, GFE_ERROR_LIMIT, "too many faces: over 2^31 of dimension %zu", d);
done:
    gfe_free(*vertices);
    *vertices = l.vertices;
    gfe_free(l.facets);
    gfe_free(l.items);
    gfe_free(l.spare);
    return status;
}

gfe_status gfe_faces_init(gfe_context *ctx, gfe_faces *faces, const gfe_complex *complex,
                          size_t width) {
    gfe_status status = GFE_OK;
    uint32_t *vertices = NULL;
    gfe_complex *skeleton = NULL;
    const size_t largest = gfe_complex_width(complex);
    *faces = (gfe_faces){0};
    GFE_CHECK(gfe_check_simplex(ctx, largest, width));
    if (largest > width)
        GFE_CHECK(gfe_skeleton(ctx, &skeleton, complex, width));
    faces->size = gfe_min(largest, width);
    for (size_t d = faces->size; d-- > 0 && status == GFE_OK;)
        status = index_dimension(ctx, faces, &vertices, skeleton ? skeleton : complex, d);
    gfe_free(vertices);
    gfe_complex_free(skeleton);
    return status;
}

/* The last vertex of a face is what remains as its first is dropped again and again. */
void gfe_face_vertices(const gfe_faces *faces, uint32_t *vertices, size_t d, size_t index) {
    for (; d > 0; d--) {
        size_t rest = index;
        for (size_t e = d; e > 0; e--)
            rest = faces->boundaries[e][rest * (e + 1)];
        vertices[d] = (uint32_t)rest;
        index = faces->boundaries[d][index * (d + 1) + d];
    }
    vertices[0] = (uint32_t)index;
}

gfe_status gfe_faces_list(gfe_context *ctx, uint32_t **vertices, const gfe_faces *faces, size_t d) {
    GFE_CHECK(GFE_NEW(ctx, *vertices, faces->counts[d] * (d + 1)));
    for (size_t i = 0; i < faces->counts[d]; i++)
        gfe_face_vertices(faces, *vertices + i * (d + 1), d, i);
    return GFE_OK;
}

void gfe_faces_clear(gfe_faces *faces) {
    for (size_t d = 0; d < faces->size; d++)
        gfe_free(faces->boundaries[d]);
    *faces = (gfe_faces){0};
}

gfe_status gfe_faces_take_boundary(gfe_context *ctx, gfe_sparse *boundary, gfe_faces *faces,
                                   const gfe_field *field, size_t d) {
    const size_t rows = faces->counts[d];
    const uint64_t minus_one = gfe_is_rational(field) ? GFE_MINUS_ONE : field->p - 1;
    *boundary =
        (gfe_sparse){.rows = rows, .cols = faces->counts[d - 1], .columns = faces->boundaries[d]};
    faces->boundaries[d] = NULL;
    GFE_CHECK(GFE_NEW(ctx, boundary->offsets, rows + 1));
    boundary->values = gfe_alloc_zeroed(ctx, gfe_row_bytes(field, rows * (d + 1)), 1);
    if (!boundary->values)
        return GFE_ERROR_LIMIT;
    for (size_t row = 0; row <= rows; row++)
        boundary->offsets[row] = row * (d + 1);
    for (size_t row = 0; row < rows; row++)
        for (size_t j = 0; j <= d; j++)
            gfe_store(field, boundary->values, row * (d + 1) + j, j % 2 ? minus_one : 1);
    return GFE_OK;
}
