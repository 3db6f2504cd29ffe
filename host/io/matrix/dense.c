/* Dense matrices: one row a line, or rows in brackets. Entries go straight into packed storage. */
#include "host/io/matrix/reader.h"
#include "host/memory.h"

typedef struct table {
    gfe_matrix_reader *reader;
    const gfe_field *field;
    gfe_view *view;
    size_t col;     /* entries in the row so far */
    size_t room;    /* entries that the row has memory for */
    char separator; /* ' ' stands for any run of blanks; 0 until a line has entries */
    bool bracketed;
    int depth, entry_depth;
    bool closed; /* the outer bracket of a list of rows has ended */
} table;

static gfe_status refuse_row(const table *rows, const char *count) {
    return GFE_REFUSE(&rows->reader->text, rows->reader->at,
                      "row %zu has %s entries than the %zu of row 1", rows->reader->rows + 1, count,
                      rows->view->cols);
}

/* The first row grows until it ends; later ones get its length at once. */
static gfe_status make_room(table *rows) {
    gfe_view *view = rows->view;
    const size_t ended = rows->reader->rows;
    if (ended && rows->col == view->cols)
        return refuse_row(rows, "more");
    if (ended == GFE_MAX_DIMENSION || rows->col == GFE_MAX_DIMENSION)
        return GFE_FAIL_AT(&rows->reader->text, rows->reader->at, GFE_ERROR_LIMIT,
                           "more rows or columns than the limit of 2^31 - 1");
    rows->room =
        ended ? view->cols : gfe_min(2 * rows->col + GFE_COLUMN_ALIGNMENT, GFE_MAX_DIMENSION);
    const size_t used = view->rows * view->stride + gfe_row_bytes(rows->field, rows->col);
    const size_t size = ended ? used + view->stride : gfe_row_bytes(rows->field, rows->room);
    char *data = view->data;
    GFE_CHECK(GFE_RESERVE(rows->reader->text.ctx, data, size));
    view->data = data;
    memset(data + used, 0, size - used);
    return GFE_OK;
}

static gfe_status end_row(table *rows) {
    gfe_view *view = rows->view;
    gfe_matrix_reader *reader = rows->reader;
    if (reader->rows && rows->col != view->cols)
        return refuse_row(rows, "fewer");
    if (!reader->rows) {
        gfe_view first;
        GFE_CHECK(gfe_view_new(rows->reader->text.ctx, &first, rows->field, 1, rows->col));
        if (rows->col)
            memcpy(first.data, view->data, gfe_row_bytes(rows->field, rows->col));
        gfe_free(view->data);
        *view = gfe_view_rows(first, 0, 0);
    }
    view->rows += gfe_deal_keeps(&reader->deal, reader->rows++);
    rows->col = rows->room = 0;
    return GFE_OK;
}

static char choose_separator(const table *rows, const char *at) {
    const char *end = at;
    while (!gfe_ends_line(end))
        end++;
    while (!rows->bracketed && end > at && gfe_is_one_of(end[-1], " \t;"))
        end--;
    const size_t length = (size_t)(end - at);
    if (!rows->bracketed && memchr(at, ';', length))
        return ';';
    if (memchr(at, ',', length))
        return ',';
    /* A polynomial between tabs may have spaces in it. */
    return rows->field->degree > 1 && memchr(at, '\t', length) ? '\t' : ' ';
}

static bool ends_cell(const table *rows, const char *at) {
    return *at == rows->separator || *at == ';' || gfe_ends_line(at) ||
           (rows->separator == ' ' && *at == '\t') ||
           (rows->bracketed && gfe_is_one_of(*at, "[]{}"));
}

/* Reads an entry of any form, quoted or not, and leaves `at` after it, also on failure. */
static gfe_status read_cell(table *rows, uint64_t *value) {
    gfe_matrix_reader *reader = rows->reader;
    const char *begin = reader->at;
    const char *end = begin;
    const char *close = *begin == '"' ? begin + 1 + strcspn(begin + 1, "\"\n") : begin;
    if (*close == '"') {
        begin++;
        end = close;
        reader->at = close + 1;
    } else {
        while (!ends_cell(rows, end))
            end++;
        reader->at = end;
    }
    end = gfe_trim_end(begin, end);
    if (end == begin)
        return GFE_REFUSE(&reader->text, begin, "an entry is missing: write 0 for zero");
    return gfe_read_entry(reader, value, begin, end);
}

static const char *skip_separator(const table *rows, const char *at) {
    while (gfe_is_blank(*at) && (*at != rows->separator || *at == ' '))
        at++;
    return *at == rows->separator ? at + 1 + strspn(at + 1, " ") : at;
}

/* Where semicolons part the cells, a point often parts the thousands. */
static gfe_status check_point(const table *rows, const char *cell) {
    static const char digits[] = "0123456789";
    const char *first = gfe_scan_minus(cell + (*cell == '"'));
    const size_t whole = strspn(first, digits);
    if (whole == 0 || whole > 3 || *first == '0' || first[whole] != '.' ||
        strspn(first + whole + 1, digits) != 3 || gfe_is_one_of(first[whole + 4], "eE"))
        return GFE_OK;
    return GFE_REFUSE(&rows->reader->text, first,
                      "the point in %.*s may mark thousands: write it without, or as a fraction",
                      (int)whole + 4, first);
}

/* Reads one entry or more, and the separator after them. */
static gfe_status read_entries(table *rows) {
    if (!rows->separator)
        rows->separator = choose_separator(rows, rows->reader->at);
    if (rows->col == rows->room)
        GFE_CHECK(make_room(rows));
    gfe_plain_row plain = {*rows->field, gfe_view_row(*rows->view, rows->view->rows), rows->col,
                           rows->room, rows->separator};
    if (!gfe_is_rational(rows->field))
        rows->reader->at = gfe_read_plain_entries(&plain, rows->reader->at);
    rows->col = plain.col;
    if (rows->separator == ';')
        GFE_CHECK(check_point(rows, rows->reader->at));
    uint64_t value = 0;
    GFE_CHECK(read_cell(rows, &value));
    gfe_set(rows->field, *rows->view, rows->view->rows, rows->col++, value);
    rows->reader->at = skip_separator(rows, rows->reader->at);
    return GFE_OK;
}

static bool only_separators_follow(const char *at) {
    return gfe_ends_line(at + strspn(at, " \t,;"));
}

static size_t count_cells(table *rows, size_t *entries, size_t *numbered) {
    gfe_matrix_reader *reader = rows->reader;
    size_t count = 0;
    for (; !only_separators_follow(reader->at); count++) {
        uint64_t value = 0;
        reader->at += strspn(reader->at, " \t,;");
        const char *digits = reader->at + (*reader->at == '"');
        *numbered += gfe_scan_digits(&value, digits) != digits && value == count;
        *entries += read_cell(rows, &value) != GFE_ERROR_INPUT;
    }
    return count;
}

/* A title or a row of column names has a word in it, and no entry. Above the names of their rows,
 * pandas and R leave a cell empty, and pandas's columns are 0, 1, ... unless they were named. */
static bool is_heading(table *rows) {
    gfe_matrix_reader *reader = rows->reader;
    const char *const line = reader->at;
    const char *const corner = line + (gfe_starts_with(line, "\"\"") ? 2 : 0);
    const bool has_corner = *corner == ',' || *corner == ';';
    bool has_word = false;
    for (const char *at = line; !gfe_ends_line(at); at++)
        has_word = has_word || (gfe_is_letter(*at) && *at != 'a');
    const char first = line[*line == '"'];
    if (!has_corner && (!has_word || gfe_is_digit(first) || gfe_is_one_of(first, "+-.")))
        return false;
    size_t entries = 0;
    size_t numbered = 0;
    rows->separator = choose_separator(rows, line);
    reader->at = has_corner ? corner : line;
    const size_t count = count_cells(rows, &entries, &numbered);
    reader->at = line;
    if (!(has_word && !entries) && !(has_corner && numbered == count))
        return false;
    reader->names = count > 1 && (rows->separator != ' ' || *line == '"') ? count : 0;
    reader->after_name = '\0';
    if (has_corner && !gfe_is_one_of(corner[1], ",;")) {
        reader->names = count;
        reader->after_name = *corner;
    }
    return true;
}

static void skip_name(gfe_matrix_reader *reader) {
    bool quoted = false;
    for (; *reader->at != '\n' && (quoted || *reader->at != reader->after_name); reader->at++)
        quoted = quoted != (*reader->at == '"');
    reader->at += *reader->at != '\n';
}

static gfe_status read_table_line(table *rows) {
    gfe_matrix_reader *reader = rows->reader;
    if (reader->rows && !gfe_deal_keeps(&reader->deal, reader->rows)) {
        reader->rows += !only_separators_follow(reader->at); /* its own hand checks it */
        return GFE_OK;
    }
    if (reader->after_name && !only_separators_follow(reader->at)) {
        skip_name(reader);
        if (only_separators_follow(reader->at))
            return GFE_EXPECTED(&reader->text, reader->at, "entries after the row's name");
    }
    while (!only_separators_follow(reader->at)) {
        if (rows->separator != '\t')
            reader->at = gfe_skip_blanks(reader->at);
        GFE_CHECK(read_entries(rows));
    }
    return rows->col ? end_row(rows) : GFE_OK;
}

static gfe_status read_bracket(table *rows, char bracket) {
    const bool opens = bracket == '[' || bracket == '{';
    if (opens ? rows->closed || rows->col || rows->depth == 2 : rows->depth == 0)
        return GFE_REFUSE(&rows->reader->text, rows->reader->at,
                          "unexpected '%c': a matrix is one list of rows", bracket);
    if (!opens && (rows->col || rows->depth == 2))
        GFE_CHECK(end_row(rows));
    rows->depth += opens ? 1 : -1;
    if (rows->depth == 2)
        rows->entry_depth = 2;
    rows->closed = rows->depth == 0 && rows->entry_depth == 2;
    rows->reader->at++;
    return GFE_OK;
}

/* [[1, 2], [3, 4]] may be wrapped anywhere. In [1 2; 3 4] a line's end is a row's too, unless it
 * follows a comma. */
static gfe_status read_bracketed_line(table *rows) {
    gfe_matrix_reader *reader = rows->reader;
    const char *const line = reader->at;
    while (!gfe_ends_line(reader->at = gfe_skip_blanks(reader->at))) {
        const char next = *reader->at;
        if (gfe_is_one_of(next, "[]{}")) {
            GFE_CHECK(read_bracket(rows, next));
        } else if (!rows->col && gfe_is_one_of(next, rows->depth ? ",;" : ",;)")) {
            reader->at++;
        } else if (next == ';' && rows->depth == 1) {
            GFE_CHECK(end_row(rows));
        } else if (rows->depth && rows->depth >= rows->entry_depth) {
            GFE_CHECK(read_entries(rows));
        } else {
            return GFE_EXPECTED(&reader->text, reader->at, "a row in brackets");
        }
    }
    const bool after_comma = gfe_trim_end(line, reader->at)[-1] == ',';
    return rows->col && rows->depth == 1 && !after_comma ? end_row(rows) : GFE_OK;
}

/* The first bracket, if at most something like "A = matrix(" comes before it. */
static const char *opening_bracket(const char *at) {
    const char *const line = at;
    while (gfe_is_letter(*at) || gfe_is_one_of(*at, " .:=(_") ||
           (gfe_is_digit(*at) && at > line && !gfe_is_one_of(at[-1], " (")))
        at++;
    return *at == '[' || *at == '{' ? at : NULL;
}

static table start_table(gfe_matrix_reader *reader) {
    return (table){
        .reader = reader, .field = &reader->matrix->field, .view = &reader->matrix->dense};
}

bool gfe_take_heading(gfe_matrix_reader *reader) {
    table rows = start_table(reader);
    const char *const line = reader->at;
    if (only_separators_follow(line))
        return true;
    if (opening_bracket(line) || !is_heading(&rows))
        return false;
    gfe_text_warn(&reader->text, line, "skipped the heading '%.*s'%s",
                  gfe_quoted_length(line, gfe_line_end(line)), line,
                  reader->after_name ? ", and the rows' names below its empty cell" : "");
    return true;
}

/* Other counts come of a column that is empty, or that holds the rows' names. */
static gfe_status check_names(const gfe_matrix_reader *reader, size_t cols) {
    if (!reader->names || reader->names == cols)
        return GFE_OK;
    gfe_context *ctx = reader->text.ctx;
    gfe_set_error(ctx, "%s: the heading has %zu names, but the rows have %zu entries",
                  reader->text.name, reader->names, cols);
    if (reader->after_name)
        return GFE_ERROR_INPUT;
    gfe_warn(ctx, "%s", gfe_context_error(ctx));
    return GFE_OK;
}

gfe_status gfe_read_dense(gfe_matrix_reader *reader) {
    table rows = start_table(reader);
    const char *bracket = reader->after_name ? NULL : opening_bracket(reader->at);
    rows.bracketed = bracket != NULL;
    reader->at = bracket ? bracket : reader->at;
    while (reader->at) {
        GFE_CHECK(rows.bracketed ? read_bracketed_line(&rows) : read_table_line(&rows));
        GFE_CHECK(gfe_next_data_line(reader));
    }
    if (rows.depth)
        return GFE_EXPECTED(&reader->text, NULL, "a closing bracket");
    GFE_CHECK(check_names(reader, rows.view->cols));
    return rows.view->data ? GFE_OK : gfe_view_new(reader->text.ctx, rows.view, rows.field, 0, 0);
}
