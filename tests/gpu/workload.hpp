// A job that uses every kernel, and a context that keeps what its devices report.
#pragma once

#include <algorithm>
#include <map>
#include <numeric>
#include <string>

#include "device/engine.h"
#include "device/select/devices.h"
#include "host/memory.h"
#include "tests/support/context.hpp"

class Observed : public Context {
  public:
    Observed() {
        gfe_context_set_observer(*this, observe, this);
    }

    std::vector<std::string> warnings;
    std::map<std::string, double> counters;

  private:
    static void observe(void *user, const gfe_event *event) {
        auto *self = static_cast<Observed *>(user);
        if (event->kind == GFE_EVENT_WARNING)
            self->warnings.emplace_back(event->text);
        for (size_t i = 0; event->kind == GFE_EVENT_COUNTERS && i < event->figure_count; i++)
            self->counters[event->figures[i].name] = event->figures[i].value;
    }
};

// `size` sources, as many pivots and twice as many free columns. The sources are one dense group.
// Half of the pivots are another, and the rest are sparse rows in `levels` levels.
class Workload {
  public:
    Workload(uint64_t field_size, uint32_t size, uint32_t levels = 4)
        : field_(own_.field(field_size)), numbers_(4 * size), starts_(size) {
        std::iota(numbers_.begin(), numbers_.end(), 0);
        const uint32_t *from = numbers_.data();
        const uint32_t half = size / 2;
        EXPECT_OK(own_, gfe_view_new(own_, &matrix, &field_, size, 3 * size));
        for (size_t i = 0; i < matrix.rows; i++)
            for (size_t j = 0; j < matrix.cols; j++) // the second row repeats the first
                gfe_set(&field_, matrix, i, j,
                        gfe_random_element(&field_, gfe_random_word(std::max<size_t>(i, 1), j)));
        blocks_[0] = {matrix, 1ULL << 60};
        blocks_[1] = {gfe_view_cols(&field_, matrix, 0, 2 * size + half), 1ULL << 61};
        groups_[0] = {&blocks_[0], starts_.data(), size, from, from, from + size};
        groups_[1] = {&blocks_[1], starts_.data(), half, from, from + size, from + 2 * size - half};
        problem_ = {size, size, 2 * size, {}, groups_, 2, 0};

        gfe_sparse &sparse = problem_.sparse;
        EXPECT_OK(own_, gfe_sparse_init(own_, &sparse, &field_, 2 * size, 4 * size, 2 * size));
        size_t count = 0;
        for (uint32_t row = size + half; row < 2 * size; sparse.offsets[++row] = count)
            for (const uint32_t col : {row + std::max(half / levels, 1U), row + 2 * size}) {
                sparse.columns[count] = col;
                gfe_store(&field_, sparse.values, count++, 1 + col % (field_.q - 1));
            }
        EXPECT_OK(own_, run(own_, expected));
    }
    ~Workload() {
        gfe_sparse_clear(&problem_.sparse);
        gfe_free(matrix.data);
    }
    Workload(const Workload &) = delete;
    Workload &operator=(const Workload &) = delete;

    const gfe_field &field() const {
        return field_;
    }

    gfe_status run(gfe_context *ctx, std::vector<uint64_t> &answer) const {
        gfe_echelon form;
        GFE_CHECK(gfe_engine_echelon(ctx, &form, nullptr, &field_, &problem_, GFE_WANT_TAILS));
        answer.assign(form.columns, form.columns + form.cols);
        for (size_t i = 0; i < form.tails.rows; i++)
            for (size_t j = 0; j < form.tails.cols; j++)
                answer.push_back(gfe_get(&field_, form.tails, i, j));
        gfe_echelon_clear(&form);
        return GFE_OK;
    }

    void expect_right(gfe_context *ctx) const {
        std::vector<uint64_t> answer;
        ASSERT_OK(ctx, run(ctx, answer));
        EXPECT_TRUE(answer == expected) << "over " << field_.q << " on " << gfe_context_device(ctx);
    }

    gfe_view matrix{};
    std::vector<uint64_t> expected; // from the processor

  private:
    Context own_;
    gfe_field field_;
    std::vector<uint32_t> numbers_, starts_;
    gfe_block blocks_[2]{};
    gfe_group groups_[2]{};
    gfe_problem problem_{};
};
