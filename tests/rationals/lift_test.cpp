// Lifts that are made to meet unlucky primes, and proofs that are shown wrong results.
#include <map>
#include <memory>

#include "f4/rational/check/proof.h"
#include "f4/rational/lift.h"
#include "tests/support/context.hpp"

namespace {

using Ideal = std::unique_ptr<gfe_ideal, decltype(&gfe_ideal_free)>;
using Primes = std::vector<uint64_t>;

const Primes UNLUCKY = {2147483647, 2147483629, 2147483587, 2147483579, 2147483563, 2147483549};
// Their product.
const std::string N = "(2147483647*2147483629*2147483587*2147483579*2147483563*2147483549)";

Ideal own(gfe_ideal *ideal) {
    return {ideal, gfe_ideal_free};
}

bool append(void *user, const char *bytes, size_t size) {
    static_cast<std::string *>(user)->append(bytes, size);
    return true;
}

gfe_status basis_job(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *const *images, void *) {
    return gfe_gb(ctx, basis, images[0], nullptr);
}

class Lift : public testing::Test {
  protected:
    Context ctx;
    std::map<std::string, double> figures; // of the last lift
    size_t warnings = 0;

    void SetUp() override {
        ctx->threads = 1;
        ctx->observer_user = this;
        ctx->observer = [](void *user, const gfe_event *event) {
            Lift *self = static_cast<Lift *>(user);
            self->warnings += event->kind == GFE_EVENT_WARNING;
            for (size_t i = 0; event->text == std::string("lift") && i < event->figure_count; i++)
                self->figures[event->figures[i].name] = event->figures[i].value;
        };
    }

    Ideal read(const std::string &text) {
        gfe_ideal *ideal = nullptr;
        EXPECT_OK(ctx, gfe_ideal_parse(ctx, &ideal, "test", text.data(), text.size(), nullptr));
        return own(ideal);
    }

    Ideal parse(const std::string &polynomials) {
        return read("x,y,z\n0\n" + polynomials);
    }

    Ideal generate(const char *family, const char *size) {
        std::string system;
        const char *const words[] = {family, size, "0"};
        EXPECT_OK(ctx, gfe_generate(ctx, append, &system, words, 3));
        return read(system);
    }

    std::string text(const Ideal &ideal) {
        std::string result;
        for (size_t i = 0; ideal && i < ideal->size; i++) {
            result += i ? "," : "";
            EXPECT_OK(ctx, gfe_polynomial_write(ctx, append, &result, ideal.get(), i));
        }
        return result;
    }

    Ideal gb(const Ideal &ideal, const char *order = nullptr) {
        const gfe_gb_options options = {sizeof options, order, nullptr, 0, false};
        gfe_ideal *basis = nullptr;
        EXPECT_OK(ctx, gfe_gb(ctx, &basis, ideal.get(), &options));
        return own(basis);
    }

    std::string lift(const Ideal &ideal, const Primes &first, gfe_modular_job *job = basis_job,
                     gfe_status expected = GFE_OK) {
        const gfe_ideal *input = ideal.get();
        const gfe_lifting lifting = {&input, 1,     job,          nullptr,
                                     true,   false, first.data(), first.size()};
        gfe_ideal *result = nullptr;
        EXPECT_EQ(gfe_lift(ctx, &result, &lifting), expected) << gfe_context_error(ctx);
        return text(own(result));
    }

    // Polynomials whose terms decrease in grevlex, passed off as a basis.
    Ideal claim(const std::string &polynomials) {
        Ideal ideal = parse(polynomials);
        ideal->order.kind = GFE_ORDER_GREVLEX;
        ideal->is_basis = true;
        return ideal;
    }
};

TEST_F(Lift, OutlastsUnluckyPrimes) {
    const std::string n = text(parse(N));
    const std::pair<std::string, std::string> cases[] = {
        {"x+y, x+(1+" + N + ")*y", "y,x"},                      // a rank falls
        {"x+y, x+(1+" + N + ")*y+1", "y+1/" + n + ",x-1/" + n}, // the ideal becomes the whole ring
        {"x+y+1, x+y+1+" + N, "1"},                             // ... or ceases to be
        {"x+y+z, y+(1-" + N + ")*z", "y-" + text(parse(N + "-1")) + "*z,x+" + n + "*z"}, // a term
        {"x-1-" + N, "x-" + text(parse("1+" + N))}, // the images agree on a small number
        {N + "*x-1", "x-1/" + n},                   // the input has no image
        {"x-1/" + N, "x-1/" + n},
        {"x*y-1, x^2-z, y*z-(1+" + N + ")*x", "1"}, // an S-polynomial vanishes
    };
    for (const auto &[generators, basis] : cases)
        for (size_t count = 0; count <= UNLUCKY.size(); count++)
            for (bool lucky_first : {false, true}) {
                Primes first(UNLUCKY.begin(), UNLUCKY.begin() + static_cast<long>(count));
                if (lucky_first)
                    first.insert(first.begin(), 1073741827);
                EXPECT_EQ(lift(parse(generators), first), basis) << generators << " " << count;
            }
}

// Every replay fits the trace and agrees with the others: only the check can tell.
TEST_F(Lift, NoticesATraceThatLacksARow) {
    const Ideal ideal = parse("x*y-3^200, x^2-z, y*z-(1+" + N + ")*3^200*x");
    EXPECT_EQ(lift(ideal, {UNLUCKY[0]}), "1");
    EXPECT_EQ(figures["restarts"], 1);
    EXPECT_GT(figures["primes"], 10);
}

TEST_F(Lift, SurvivesEverySmallPrime) {
    Primes small;
    for (uint64_t p = 2; p < 200; p++)
        if (gfe_is_prime(p))
            small.push_back(p);
    const Ideal ideal = generate("katsura", "5");
    ctx->exact = true;
    const std::string proved = text(gb(ideal));
    ctx->exact = false;
    for (size_t i = 0; i + 3 <= small.size(); i++)
        EXPECT_EQ(lift(ideal, {small[i], 1073741827, small[i + 1], small[i + 2]}), proved);
}

TEST_F(Lift, BelievesARefusalOnlyWhenItIsRepeated) {
    gfe_modular_job *once = [](gfe_context *c, gfe_ideal **basis, const gfe_ideal *const *images,
                               void *) {
        return images[0]->field.p == UNLUCKY[0] ? GFE_FAIL(c, GFE_ERROR_INPUT, "refused")
                                                : basis_job(c, basis, images, nullptr);
    };
    gfe_modular_job *always = [](gfe_context *c, gfe_ideal **, const gfe_ideal *const *, void *) {
        return GFE_FAIL(c, GFE_ERROR_INPUT, "refused");
    };
    EXPECT_EQ(lift(parse("3*x-1"), {UNLUCKY[0]}, once), "x-1/3");
    EXPECT_EQ(lift(parse("3*x-1"), {}, always, GFE_ERROR_INPUT), "");
    EXPECT_STREQ(gfe_context_error(ctx), "refused");
}

TEST_F(Lift, ReplaysOnAnyNumberOfThreads) {
    const Ideal ideal = generate("katsura", "6");
    ctx->verify = true;
    const std::string proved = text(gb(ideal, "lex"));
    ctx->verify = false;
    for (unsigned threads : {1U, 3U}) {
        ctx->threads = threads;
        EXPECT_EQ(text(gb(ideal, "lex")), proved);
        EXPECT_EQ(figures["restarts"], 0);
        EXPECT_GT(figures["replayed"], 0.8 * figures["primes"]);
    }
}

TEST_F(Lift, WarnsOfWhatItDoesNotProve) {
    ctx->exact = true;
    gb(parse("x^2-y, x*y-1"));
    EXPECT_EQ(warnings, 0U);
    lift(parse("x^2-y, x*y-1"), {});
    EXPECT_EQ(warnings, 1U);
}

TEST_F(Lift, ProvesOperationsOnIdeals) {
    const Ideal a = parse("x^2*(3*x-y), x*(y^2-z/7)");
    const Ideal b = parse("x, 0");
    const gfe_ideal *const both[] = {a.get(), b.get()};
    for (auto *operation : {gfe_ideal_intersect, gfe_ideal_quotient, gfe_ideal_saturate}) {
        std::string results[2];
        for (bool exact : {false, true}) {
            gfe_ideal *basis = nullptr;
            ctx->exact = exact;
            ASSERT_OK(ctx, operation(ctx, &basis, both, 2, nullptr));
            results[exact] = text(own(basis));
        }
        EXPECT_EQ(results[0], results[1]);
        EXPECT_TRUE(operation != gfe_ideal_saturate || results[1] == "x-1/3*y,y^2-1/7*z");
    }
    EXPECT_EQ(warnings, 0U);
}

TEST_F(Lift, ProvesBasesOfModules) {
    for (const std::string vectors : {"[3*x, y], [y, -x/5]", "[3*x^2, y+1], [y, 7*x], [x*y, 2]"})
        for (bool leading : {false, true}) {
            const std::string system = "x,y\n0\n" + vectors;
            const gfe_module_options options = {sizeof options, nullptr, "pot", leading};
            gfe_module *module = nullptr;
            ASSERT_OK(
                ctx, gfe_module_parse(ctx, &module, "test", system.data(), system.size(), nullptr));
            std::string results[2];
            for (bool exact : {false, true}) {
                gfe_module *basis = nullptr;
                ctx->exact = exact;
                ASSERT_OK(ctx, gfe_module_gb(ctx, &basis, module, &options));
                EXPECT_OK(ctx,
                          gfe_module_write(ctx, append, results + exact, basis, GFE_FORMAT_TEXT));
                gfe_module_free(basis);
            }
            EXPECT_EQ(results[0], results[1]);
            gfe_module_free(module);
        }
    EXPECT_EQ(warnings, 0U);
}

TEST_F(Lift, ProofsRejectWrongBases) {
    const std::pair<std::string, std::string> cases[] = {
        {"x-1-" + N, "x-1"},                      // a generator is missing
        {"x^2-y^2, x*y-z^2", "x*y-z^2, x^2-y^2"}, // an S-polynomial is
        {"x^2-y, x*y-1", "x*y-1, x^2-y"},
        {"x+y, x+(1+" + N + ")*y+1", "1"}, // a basis of a larger ideal, right modulo N
        {"(x-1)*(" + N + "*x-1)", "x-1"},
    };
    for (bool exact : {false, true}) {
        ctx->exact = exact;
        for (const auto &[generators, wrong] : cases) {
            const Ideal ideal = parse(generators);
            EXPECT_EQ(gfe_prove_basis(ctx, claim(wrong).get(), ideal.get()), GFE_ERROR_DEVICE)
                << generators;
            EXPECT_OK(ctx, gfe_prove_basis(ctx, gb(ideal).get(), ideal.get()));
        }
    }
}

TEST_F(Lift, ProofsRejectWrongNormalForms) {
    const Ideal basis = gb(parse("2*x^2-y, 3*y^2-z"));
    const Ideal f = parse("x^4");
    for (bool exact : {false, true}) {
        ctx->exact = exact;
        EXPECT_OK(ctx, gfe_prove_forms(ctx, parse("z/12").get(), basis.get(), f.get()));
        for (const std::string &wrong : {"z/12+" + N, std::string("y^2/4"), std::string("0")})
            EXPECT_EQ(gfe_prove_forms(ctx, parse(wrong).get(), basis.get(), f.get()),
                      GFE_ERROR_DEVICE);
    }
}

TEST_F(Lift, NamesADenominatorThatThePrimeDivides) {
    const std::string system = "x,y\n0\nx-1,\ny-2/21";
    const gfe_field field = ctx.field(7);
    gfe_ideal *ideal = nullptr;
    EXPECT_EQ(gfe_ideal_parse(ctx, &ideal, "test", system.data(), system.size(), &field),
              GFE_ERROR_INPUT);
    EXPECT_STREQ(gfe_context_error(ctx),
                 "test:4:5: division by zero: the denominator 21 is 0 modulo 7");
}

TEST_F(Lift, SurvivesFailedAllocations) {
    const Ideal ideal = parse("3^30*x^2-y, x*y-5^9*z");
    const std::string expected = text(gb(ideal));
    // A device keeps its workspace.
    const auto held = [this] {
        if (ctx->devices)
            ctx->close_devices(ctx->devices);
        ctx->devices = nullptr;
        return ctx->memory_used;
    };
    const size_t used = held();
    ctx->verify = true;
    for (uint64_t failing = 1;; failing += 3) {
        gfe_context_set_seed(ctx, 1);
        ctx->fail_allocation = ctx->allocations + failing;
        gfe_ideal *basis = nullptr;
        const gfe_status status = gfe_gb(ctx, &basis, ideal.get(), nullptr);
        const bool reached = ctx->allocations >= ctx->fail_allocation;
        ctx->fail_allocation = 0;
        ASSERT_TRUE(status == GFE_OK || (status == GFE_ERROR_LIMIT && reached)) << failing;
        ASSERT_EQ(text(own(basis)), status == GFE_OK ? expected : "") << failing;
        ASSERT_EQ(held(), used) << failing;
        if (!reached)
            break;
    }
}

} // namespace
