"""Polynomials from and to strings and SymPy, by way of the library's text."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..errors import InputError
from .numbers import exact, is_instance, to_integer, to_number, to_text

# As the library writes one: a sign, a coefficient of F_(p^k) in parentheses, and the factors.
_TERM = re.compile(r"(?=.)([+-]?)(?:\(([^)]*)\)\*?)?([^+-]*)")


def is_sympy(value: object) -> bool:
    return is_instance(value, "sympy", "Basic") or is_instance(
        value, "sympy.polys.rings", "PolyElement"
    )


def _is_poly(value: object) -> bool:
    return is_instance(value, "sympy", "Poly")


def _as_basic(value: Any) -> Any:
    return value if is_instance(value, "sympy", "Basic") else value.as_expr()


def variable_list(variables: Any) -> list[Any]:
    if isinstance(variables, str):
        return re.findall(r"[^\s,]+", variables)
    return list(variables) if isinstance(variables, Iterable) else [variables]


@dataclass(frozen=True)
class Ring:
    """Of strings, whose variables are their names."""

    names: tuple[str, ...]
    size: int

    @property
    def variables(self) -> tuple[Any, ...]:
        return self.names

    def restricted(self, names: Sequence[str]) -> Ring:
        return replace(self, names=tuple(names))

    def name_of(self, variable: Any) -> str:
        return str(variable)

    def write(self, polynomial: Any) -> str:
        if isinstance(polynomial, str):
            return polynomial
        if is_sympy(polynomial):
            return sympy_ring([polynomial], self.names, self.size, True).write(polynomial)
        return to_text(exact(polynomial))

    def read(self, text: str) -> Any:
        return text


@dataclass(frozen=True)
class SympyRing(Ring):
    symbols: dict[str, Any]
    """By name: the variables, and the generator of F_(p^k)."""
    gives_polys: bool

    @property
    def variables(self) -> tuple[Any, ...]:
        return tuple(self.symbols[name] for name in self.names)

    def name_of(self, variable: Any) -> str:
        return next((name for name, s in self.symbols.items() if s == variable), str(variable))

    def write(self, polynomial: Any) -> str:
        if not is_sympy(polynomial):
            return super().write(polynomial)
        modulus = _modulus(polynomial)
        if modulus and (not self.size or pow(modulus, 64, self.size)):
            raise InputError(f"a polynomial modulo {modulus} is not over the field {self.size}")
        names = {symbol: name for name, symbol in self.symbols.items()}
        if not _is_poly(polynomial):
            return _spell(_as_basic(polynomial), names)
        terms = [
            _spell(coefficient, names)
            + "".join(f"*{_spell(g, names)}^{e}" for g, e in zip(polynomial.gens, powers) if e)
            for powers, coefficient in polynomial.terms()
        ]
        return "+".join(terms)

    def read(self, text: str) -> Any:
        import sympy

        if not self.gives_polys or not self.names:
            return self._expression(text)
        terms = {}
        for coefficient, _, powers in map(_split_term, _TERM.findall(text)):
            terms[tuple(powers.get(name, 0) for name in self.names)] = coefficient
        domain = sympy.GF(self.size) if self.size else sympy.QQ
        return sympy.Poly.from_dict(terms, *self.variables, domain=domain)

    def _expression(self, text: str) -> Any:
        import sympy

        terms = []
        for coefficient, element, powers in map(_split_term, _TERM.findall(text)):
            factors = [self.symbols[name] ** exponent for name, exponent in powers.items()]
            terms.append(sympy.Mul(self._expression(element) if element else coefficient, *factors))
        return sympy.Add(*terms)


def _split_term(groups: tuple[str, str, str]) -> tuple[Any, str, dict[str, int]]:
    import sympy

    sign, element, product = groups
    factors = product.split("*") if product else []
    size = to_number(factors.pop(0)) if factors and factors[0][0].isdigit() else 1
    powers = (factor.partition("^") for factor in factors)
    coefficient = sympy.Rational(size.numerator * (-1 if sign == "-" else 1), size.denominator)
    return coefficient, element, {name: to_integer(power or "1") for name, _, power in powers}


def _spell(expression: Any, names: dict[Any, str]) -> str:
    """As it stands, for the library expands it much faster than SymPy would."""
    if expression in names:
        return names[expression]
    if expression.is_Rational:
        return f"({to_text(exact(expression))})"
    if expression.is_Add:
        return f"({'+'.join(_spell(term, names) for term in expression.args)})"
    if expression.is_Mul:
        return "*".join(_spell(factor, names) for factor in expression.args)
    if expression.is_Equality:
        return f"{_spell(expression.lhs, names)}-({_spell(expression.rhs, names)})"
    if expression.is_Pow and expression.exp.is_Integer:
        return f"({_spell(expression.base, names)})^({expression.exp})"
    if expression.is_Symbol or expression.is_Indexed:
        raise InputError(f"{expression} is not one of the variables")
    raise InputError(f"{expression} is no polynomial with exact rational coefficients")


def _modulus(polynomial: Any) -> int:
    domain = getattr(getattr(polynomial, "ring", polynomial), "domain", None)
    return int(domain.characteristic()) if domain is not None and domain.is_FiniteField else 0


def field_of(polynomials: Iterable[Any]) -> int:
    """That of the first polynomial with a modulus, or else the rationals."""
    return next((m for f in polynomials if is_sympy(f) and (m := _modulus(f))), 0)


def _symbols_in(expression: Any) -> set[Any]:
    """Among the free symbols of u[i], SymPy counts u and i too."""
    if expression.is_Indexed:
        return {expression}
    free: set[Any] = expression.free_symbols
    if any(symbol.is_Indexed for symbol in free):
        return set().union(*map(_symbols_in, expression.args))
    return free


def _generator_name(names: Sequence[str]) -> str:
    candidates = itertools.chain(("a", "alpha"), (f"alpha{i}" for i in itertools.count(1)))
    return next(name for name in candidates if name not in names)


def _default_variables(polynomials: list[Any], symbols: set[Any]) -> list[Any]:
    """The generators that all the polynomials have, or else the symbols in SymPy's order."""
    import sympy

    lists = {
        f.gens if _is_poly(f) else getattr(getattr(f, "ring", f), "symbols", ())
        for f in polynomials
    }
    if len(lists) == 1 and () not in lists:
        return list(lists.pop())
    return list(sympy.Poly(sympy.Add(*symbols)).gens) if symbols else []


def sympy_ring(
    polynomials: Sequence[Any], variables: Sequence[Any] | None, size: int, is_extension: bool
) -> SympyRing:
    import sympy

    given = [f for f in polynomials if is_sympy(f)]
    free = {symbol for f in given for symbol in _symbols_in(_as_basic(f))}
    by_name = {str(symbol): symbol for symbol in free}
    if variables is None:
        variables = _default_variables(given, free - {by_name.get("a")} if is_extension else free)
    symbols: dict[str, Any] = {}
    for index, variable in enumerate(variables):
        name = str(variable)
        if isinstance(variable, str):
            variable = by_name.get(name, sympy.Symbol(name))
        if variable in symbols.values():
            raise InputError(f"the variable {name} is given twice")
        # Any text may name a symbol, and two symbols may share it.
        if name in symbols or not re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII):
            name = f"symbol_{index}"
        symbols[name] = variable
    names = tuple(symbols)
    if is_extension:
        generator = _generator_name(names)
        symbols[generator] = by_name.get(generator, sympy.Symbol(generator))
    gives_polys = bool(given) and all(map(_is_poly, given)) and not is_extension
    return SympyRing(names, size, symbols, gives_polys)
