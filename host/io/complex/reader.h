/* What the readers of the three formats of a complex share: they collect rows of labels. */
#ifndef GFE_HOST_IO_COMPLEX_READER_H
#define GFE_HOST_IO_COMPLEX_READER_H

#include "host/complex.h"
#include "host/io/intern.h"
#include "host/io/text/scan.h"

GFE_BEGIN

enum {
    GFE_MAX_HEADINGS = 8
};

/* A cell such as "0,5", "1|2" or "a*b": a weight or a label, or else several vertices. */
typedef struct gfe_unclear_cell {
    size_t cell;
    const char *begin, *end;
} gfe_unclear_cell;

/* Row i is cells[offsets[i]] to cells[offsets[i + 1] - 1]: numbers of labels, or GFE_NONE for an
 * empty cell. */
typedef struct gfe_complex_reader {
    gfe_text text;
    gfe_interner labels;
    size_t row_count, cell_count;
    size_t declared; /* see complex.h */
    size_t *offsets;
    uint32_t *cells;
    char *unquoted;
    gfe_unclear_cell *unclear;
    size_t unclear_count;
} gfe_complex_reader;

/* Each recognises its format by returning where the data starts, or NULL. */
const char *gfe_find_matpower(const gfe_text *text);
const char *gfe_find_lists(const gfe_text *text);

gfe_status gfe_read_matpower(gfe_complex_reader *reader, const char *branches);
gfe_status gfe_read_lists(gfe_complex_reader *reader, const char *at);
gfe_status gfe_read_table(gfe_complex_reader *reader);

/* Refuses a sparse matrix and a mesh. */
gfe_status gfe_refuse_other_formats(const gfe_text *text);
/* Once the headings, and the columns that are no vertices, have gone: refuses an unclear cell or a
 * likely adjacency matrix, and warns of what may be some other matrix. */
gfe_status gfe_check_rows(const gfe_complex_reader *reader);

/* Empties the titles and column names among the first rows, which start at `lines`, and the columns
 * that are no vertices. Gives the number of such rows. */
gfe_status gfe_drop_headings(gfe_complex_reader *reader, size_t *count, const char *const *lines,
                             bool delimited);

gfe_status gfe_add_cell(gfe_complex_reader *reader, const char *begin, const char *end);
/* The same, but takes note of an unclear cell. */
gfe_status gfe_add_unquoted_cell(gfe_complex_reader *reader, const char *begin, const char *end);
/* Adds the label in the quotes at `*at`, and moves past them. */
gfe_status gfe_add_quoted_cell(gfe_complex_reader *reader, const char **at, bool backslash_escapes);
/* Drops a row without labels. */
gfe_status gfe_end_row(gfe_complex_reader *reader);

/* Whether the label is a whole number of up to 18 digits, as in 7, -7, 007 or 7.0e+00. */
bool gfe_label_value(const gfe_complex_reader *reader, int64_t *value, uint32_t label);

/* Takes the reader's rows as facets. */
gfe_status gfe_build_complex(gfe_complex_reader *reader, gfe_complex *complex);
/* Warns of labels that look like a missing value, or like two spellings of one vertex. */
gfe_status gfe_warn_of_labels(const gfe_text *text, const gfe_complex *complex);

GFE_END

#endif
