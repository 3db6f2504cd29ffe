// Jobs on devices, fields and matrices.
#include "tests/jobs/jobs.hpp"

namespace {

using std::string;

const char *const dense = "1 2 0 1\n0 1 1 2\n2 2 1 1\n1 0 0 2";
const char *const singular = "1 2 0 1\n0 1 1 2\n1 3 1 3";
const char *const sparse = "4 4 M\n4 4 1\n1 1 1\n1 3 1\n2 2 1\n2 1 1\n3 3 1\n3 2 2\n0 0 0";

void add_field_jobs(Jobs &jobs) {
    jobs.push_back({"devices", [](Trial &t) {
                        t.attempt([&] {
                            Trial listing{};
                            ok(gfe_context_set_device(t.ctx, "model"));
                            ok(gfe_context_set_device(t.ctx, "cpu:portable"));
                            ok(gfe_devices_write(t.ctx, Trial::sink, &listing, GFE_FORMAT_JSON));
                            t.put(listing.result);
                        });
                    }});
    jobs.push_back({"fields", [](Trial &t) {
                        t.attempt([&] {
                            Field field;
                            Matrix powers;
                            ok(gfe_field_new(t.ctx, field.out(), 81));
                            ok(gfe_element_write(t.ctx, Trial::sink, &t, field, 40));
                            ok(gfe_modulus_write(t.ctx, Trial::sink, &t, field));
                            ok(gfe_modulus_write(t.ctx, Trial::sink, &t, t.field("101")));
                            ok(gfe_field_powers(t.ctx, powers.out(), field, 4));
                            t.put(powers);
                        });
                    }});
    const std::vector<const char *> families[] = {{"katsura", "3", "7"},
                                                  {"commuting", "2", "7"},
                                                  {"dense", "4", "4", "1", "7", "1"},
                                                  {"chessboard", "3", "3"}};
    for (const auto &words : families)
        jobs.push_back({string("generate ") + words[0],
                        [=](Trial &t) { t.attempt([&] { t.put(t.family(words)); }); }});
}

void convert_arrays(Trial &t) {
    const Field field = t.field("101");
    t.attempt([&] {
        int32_t entries[] = {1, -2, 0, 4};
        int32_t offsets[] = {0, 2, 3};
        int32_t columns[] = {1, 0, 1};
        Matrix from_array;
        Matrix from_rows;
        ok(gfe_matrix_from_array(t.ctx, from_array.out(), field, 2, 2, entries, GFE_INT32, 8, 4));
        ok(gfe_matrix_from_csr(t.ctx, from_rows.out(), field, 2, 2, offsets, columns, GFE_INT32,
                               entries, GFE_INT32));
        ok(gfe_matrix_to_csr(t.ctx, offsets, columns, GFE_INT32, entries, GFE_INT32, from_array));
        t.put(entries[1]);
        ok(gfe_matrix_to_array(t.ctx, entries, GFE_INT32, 8, 4, from_rows));
        t.put(entries[0]);
        uint64_t det = 0;
        ok(gfe_det(t.ctx, &det, from_array));
        t.put(det);
    });
}

void find_numbers(Trial &t, const char *text, const char *field) {
    const Matrix matrix = t.matrix(text, field);
    t.attempt([&] {
        size_t rank = 0;
        size_t indices[4];
        for (const auto profile : {gfe_row_profile, gfe_column_profile}) {
            ok(profile(t.ctx, &rank, indices, matrix));
            t.put(indices[rank - 1]);
        }
        ok(gfe_det_write(t.ctx, Trial::sink, &t, matrix));
        ok(gfe_matrix_entry_write(t.ctx, Trial::sink, &t, matrix, 0, 0));
        ok(gfe_rank(t.ctx, &rank, matrix));
        t.put(rank);
        ok(gfe_rank_in_place(t.ctx, &rank, t.matrix(text, field)));
        t.put(rank);
    });
}

void rank_in_a_cluster_of_one(Trial &t) {
    const File file(dense);
    const Field field = t.field("101");
    auto cluster = defaults<gfe_cluster>();
    cluster.ranks = cluster.local_ranks = 1;
    cluster.broadcast = cluster.gather = [](void *, void *, size_t) { return true; };
    bool joined = false;
    t.attempt([&] {
        size_t rank = 0;
        size_t shape[2];
        uint64_t det = 0;
        ok(joined ? GFE_OK : gfe_context_set_cluster(t.ctx, &cluster));
        joined = true;
        ok(gfe_cluster_rank(t.ctx, &rank, shape, &det, file, field));
        ok(gfe_cluster_gather(t.ctx, &det, sizeof det, GFE_OK));
        t.put(det);
    });
}

void add_jobs_over(Jobs &jobs, const char *field) {
    const auto add = [&](const string &name, const std::function<void(Trial &)> &run) {
        jobs.push_back({name + " over " + field, run,
                        field == string("2147483647") && name.rfind("read", 0) != 0});
    };
    for (const char *text :
         {"names\n1 2\n3 1/7", "[[1, 2], [3, 4]]", sparse, "9999 9999 M\n5 5 1\n0 0 0",
          "%%MatrixMarket matrix array real skew-symmetric\n2 2\n3",
          "%%MatrixMarket matrix coordinate integer symmetric\n2 2 2\n2 1 5\n2 1 3"})
        add(string("read ") + text,
            [=](Trial &t) { t.make<Matrix>(gfe_matrix_read, File(text), t.field(field)); });
    for (const char *text : {singular, sparse}) {
        add("rref", [=](Trial &t) { t.make<Matrix>(gfe_rref, t.matrix(text, field)); });
        add("kernel", [=](Trial &t) { t.make<Matrix>(gfe_kernel, t.matrix(text, field)); });
        add("product", [=](Trial &t) {
            t.make<Matrix>(gfe_matrix_mul, t.matrix(text, field), t.matrix(sparse, field));
        });
        add("linsolve", [=](Trial &t) {
            t.make<Matrix>(gfe_linsolve, t.matrix(text, field), t.matrix(text, field));
        });
    }
    add("inverse", [=](Trial &t) { t.make<Matrix>(gfe_inverse, t.matrix(sparse, field)); });
    for (const char *text : {dense, sparse})
        add("ranks", [=](Trial &t) { find_numbers(t, text, field); });
}

} // namespace

void add_matrix_jobs(Jobs &jobs) {
    add_field_jobs(jobs);
    jobs.push_back({"arrays", convert_arrays});
    jobs.push_back({"cluster", rank_in_a_cluster_of_one});
    for (const char *field : {"2", "25", "2147483647", "0"})
        add_jobs_over(jobs, field);
    jobs.push_back({"a large rank", [](Trial &t) {
                        const Matrix matrix =
                            t.matrix(t.family({"dense", "300", "300", "7", "251", "1"}), "251");
                        t.attempt([&] {
                            size_t rank = 0;
                            ok(gfe_rank(t.ctx, &rank, matrix));
                            t.put(rank);
                        });
                    }});
}
