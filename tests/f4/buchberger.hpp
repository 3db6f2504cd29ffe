// Buchberger's algorithm and its relatives, as a textbook has them.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "host/field/field.h"

namespace textbook {

using Monomial = std::vector<int64_t>;

// A monomial order, as the rows of weights that it compares in turn.
struct Order {
    std::string name;
    std::vector<Monomial> rows;
};

inline std::vector<Order> orders(size_t n) {
    const auto range = [n](size_t first, size_t end, int64_t weight) {
        Monomial row(n);
        for (size_t v = first; v < end; v++)
            row[v] = weight;
        return row;
    };
    const auto grevlex = [&](Order &order, size_t first, size_t end) {
        order.rows.push_back(range(first, end, 1));
        for (size_t v = end; v-- > first;)
            order.rows.push_back(range(v, v + 1, -1));
    };
    std::vector<Order> all = {{"grevlex", {}},
                              {"lex", {}},
                              {"deglex", {range(0, n, 1)}},
                              {"weights:", {}},
                              {"elim:" + std::to_string((n + 1) / 2), {}}};
    grevlex(all[0], 0, n);
    grevlex(all[3], 0, n);
    grevlex(all[4], 0, (n + 1) / 2);
    grevlex(all[4], (n + 1) / 2, n);
    for (size_t v = 0; v < n; v++) {
        all[1].rows.push_back(range(v, v + 1, 1));
        all[2].rows.push_back(range(v, v + 1, 1));
        all[3].rows[0][v] = static_cast<int64_t>(1 + (2 * v + 1) % 3);
        all[3].name += (v ? "," : "") + std::to_string(all[3].rows[0][v]);
    }
    return all;
}

struct Term {
    Monomial monomial;
    uint64_t coefficient;

    bool operator==(const Term &other) const {
        return monomial == other.monomial && coefficient == other.coefficient;
    }
};

// Keyed by the order's weights, so the leading term is the last.
using Polynomial = std::map<Monomial, Term>;
using System = std::vector<Polynomial>;

inline const Term &lead(const Polynomial &f) {
    return f.rbegin()->second;
}

inline bool divides(const Monomial &a, const Monomial &b) {
    return std::equal(a.begin(), a.end(), b.begin(), [](int64_t x, int64_t y) { return x <= y; });
}

struct Ring {
    gfe_field field;
    Order order;

    Monomial key(const Monomial &m) const {
        Monomial weights(order.rows.size());
        for (size_t r = 0; r < weights.size(); r++)
            for (size_t v = 0; v < m.size(); v++)
                weights[r] += order.rows[r][v] * m[v];
        return weights;
    }

    void add(Polynomial &f, const Term &term) const {
        const auto at = f.emplace(key(term.monomial), Term{term.monomial, 0}).first;
        at->second.coefficient = gfe_add(&field, at->second.coefficient, term.coefficient);
        if (!at->second.coefficient)
            f.erase(at);
    }

    // Adds the multiple of g that leads with `target`, and returns the multiplier.
    Term add_multiple(Polynomial &f, Term target, const Polynomial &g) const {
        for (size_t v = 0; v < target.monomial.size(); v++)
            target.monomial[v] -= lead(g).monomial[v];
        target.coefficient =
            gfe_mul(&field, target.coefficient, gfe_inv(&field, lead(g).coefficient));
        for (const auto &entry : g) {
            Term term = entry.second;
            for (size_t v = 0; v < term.monomial.size(); v++)
                term.monomial[v] += target.monomial[v];
            term.coefficient = gfe_mul(&field, term.coefficient, target.coefficient);
            add(f, term);
        }
        return target;
    }

    Polynomial divide(Polynomial f, const System &divisors, System *quotients = nullptr) const {
        Polynomial remainder;
        while (!f.empty()) {
            const Term term = lead(f);
            const Term negated = {term.monomial, gfe_neg(&field, term.coefficient)};
            size_t i = 0;
            while (i < divisors.size() &&
                   (divisors[i].empty() || !divides(lead(divisors[i]).monomial, term.monomial)))
                i++;
            if (i == divisors.size()) {
                add(remainder, term);
                add(f, negated);
                continue;
            }
            const Term multiplier = add_multiple(f, negated, divisors[i]);
            if (quotients)
                add((*quotients)[i],
                    {multiplier.monomial, gfe_neg(&field, multiplier.coefficient)});
        }
        return remainder;
    }

    System reduced(System basis) const {
        std::sort(basis.begin(), basis.end(), [](const auto &f, const auto &g) {
            return f.rbegin()->first < g.rbegin()->first;
        });
        System result;
        for (const Polynomial &f : basis) {
            const Polynomial rest = divide(f, result);
            if (!rest.empty() && lead(rest).monomial == lead(f).monomial)
                add_multiple(result.emplace_back(), {lead(rest).monomial, 1}, rest);
        }
        return result;
    }

    // Every pair, least lcm first.
    System basis(const System &generators) const {
        System basis;
        std::multimap<Monomial, std::tuple<Monomial, size_t, size_t>> pairs;
        const auto insert = [&](const Polynomial &f) {
            for (size_t i = 0; !f.empty() && i < basis.size(); i++) {
                Monomial lcm = lead(f).monomial;
                for (size_t v = 0; v < lcm.size(); v++)
                    lcm[v] = std::max(lcm[v], lead(basis[i]).monomial[v]);
                pairs.emplace(key(lcm), std::make_tuple(lcm, i, basis.size()));
            }
            if (!f.empty())
                basis.push_back(f);
        };
        for (const Polynomial &f : generators)
            insert(f);
        while (!pairs.empty()) {
            const auto [lcm, i, j] = pairs.extract(pairs.begin()).mapped();
            Polynomial s;
            add_multiple(s, {lcm, 1}, basis[i]);
            add_multiple(s, {lcm, gfe_neg(&field, 1)}, basis[j]);
            insert(divide(s, basis));
        }
        return reduced(basis);
    }
};

} // namespace textbook
