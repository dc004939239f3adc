"""Prices a risk from a ratestream table, as docs/reference/quoting.md specifies. It needs only the standard library.

A table is the JSON of the API or of `ratestream fit --format json`, or the decoded Avro record. As a program, this reads
a JSON list of {"table": ..., "risks": [...]} and writes, for each, the list of its quotes.
"""

import json
import math
import re
import sys
from collections.abc import Mapping
from decimal import ROUND_FLOOR, Decimal
from statistics import NormalDist
from typing import Any, NamedTuple

Json = Mapping[str, Any]
Risk = Mapping[str, str | float]

NORMAL = NormalDist()
NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,3})?")


class InvalidRisk(ValueError):
    """The risk cannot be priced, because of its value for this factor."""

    def __init__(self, factor: str, cause: str) -> None:
        super().__init__(f"{factor}: {cause}")
        self.factor = factor


class Gaussian(NamedTuple):
    """One component of the posterior of a figure's logarithm."""

    weight: float
    mean: float
    variance: float


class Rate(NamedTuple):
    """A posterior mean with its central 95% interval."""

    mean: float
    lower: float
    upper: float


def quote(table: Json, risk: Risk) -> dict[str, Rate]:
    """The frequency, and as far as the table has them the severity, purePremium and technicalPremium."""
    factors = {factor["name"]: factor for factor in table["factors"]}
    values = {name: _value(factor, factors, risk) for name, factor in factors.items()}
    claims = _posterior(table["frequency"], factors, values)
    rates = {"frequency": _rate(claims)}
    if table.get("severity") and table["severity"]["posterior"]:
        load = table.get("largeLosses") or {"factor": 1, "logSd": 0}
        variance = load["logSd"] ** 2
        capped = _posterior(table["severity"], factors, values)
        cost = _times(capped, [Gaussian(1, math.log(load["factor"]) - variance / 2, variance)])
        rates["severity"] = _rate(cost)
        rates["purePremium"] = _rate(_times(claims, cost))
        if loadings := table.get("loadings"):
            share = 1 - loadings["variableExpense"] - loadings["profit"]
            rates["technicalPremium"] = Rate(
                *(max(loadings["minimumPremium"], (pure + loadings["fixedExpense"]) / share) for pure in rates["purePremium"])
            )
    return rates


def marked(table: Json, risk: Risk) -> list[str]:
    """The factors whose values call for a caution, of a risk that can be quoted."""
    factors = {factor["name"]: factor for factor in table["factors"]}
    return [name for name, factor in factors.items() if _is_marked(factor, factors, risk)]


def _is_marked(factor: Json, factors: Mapping[str, Json], risk: Risk) -> bool:
    if factor["kind"] == "LEVELS":
        return bool(factor.get("unseen")) and _pooled_level(factor, factors, risk) not in factor["levels"]
    value = Decimal(str(risk[factor["name"]]))
    if factor["kind"] == "BANDS":
        lowest, highest = _reach(factor["edges"])
        return not lowest <= float(value) <= highest
    book, step = factor.get("range"), factor["step"]
    return book is not None and not book["lowest"] - step / 2 <= _rounded(value, step) <= book["highest"] + step / 2


def _reach(edges: list[float]) -> tuple[float, float]:
    if len(edges) < 2:
        return -math.inf, math.inf
    first, last = edges[0], edges[-1]
    span = last - first
    ratio = math.sqrt(math.sqrt(last / first)) if first > 0 else 1
    lowest = min(first - (edges[1] - first), first - 2 * span / 3 if first < 0 else first / ratio)
    above = min(2 * span, max(2 * span / 3, last * (ratio - 1), 4 * (last - edges[-2])))
    return max(0, lowest) if first > 0 else lowest, last + above


def _rounded(value: Decimal, step: float) -> float:
    return step * float((value / Decimal(str(step)) + Decimal("0.5")).to_integral_value(ROUND_FLOOR))


def _value(factor: Json, factors: Mapping[str, Json], risk: Risk) -> str | float:
    """The name of the risk's level or band, or the number that a slope multiplies."""
    name = factor["name"]
    text = str(risk.get(name, ""))
    if factor.get("unseen"):
        level = _pooled_level(factor, factors, risk)
        return level if level in factor["levels"] else str(factor["unseen"])
    if factor["kind"] == "LEVELS":
        level = {each["value"]: each["level"] for each in factor.get("grouped") or []}.get(text, text)
        if level not in factor["levels"]:
            raise InvalidRisk(name, f"{text!r} is not a level")
        return str(level)
    if not NUMBER.fullmatch(text) or not math.isfinite(float(text)):
        raise InvalidRisk(name, f"{text!r} is not a number")
    if factor["kind"] == "BANDS":
        reached = sum(edge <= float(text) for edge in factor["edges"])
        if reached == 0 and not factor.get("curve"):
            raise InvalidRisk(name, f"{text} is below the first band")
        return str(factor["levels"][max(reached - 1, 0)])
    if factor["kind"] != "SLOPE":
        raise ValueError(f"the factor {name} is of a kind that this quoter does not know")
    return _covariate(factor, Decimal(text))


def _pooled_level(factor: Json, factors: Mapping[str, Json], risk: Risk) -> str:
    if not factor.get("unseen"):
        return str(_value(factor, factors, risk))
    value = str(risk.get(factor["name"], ""))
    if not value:
        raise InvalidRisk(factor["name"], "no value")
    whole = f"{_pooled_level(factors[factor['within']], factors, risk)} / {value}" if factor.get("within") else value
    return value if whole not in factor["levels"] and value in factor["levels"] else whole


def _covariate(factor: Json, value: Decimal) -> float:
    step: float = factor["step"]
    rounded = _rounded(value, step)

    def scaled(number: float) -> float:
        return math.log(number) if factor["log"] else number

    if factor["log"] and rounded <= 0:
        raise InvalidRisk(factor["name"], f"{value} has no logarithm once rounded")
    if book := factor.get("range"):
        low, high = scaled(book["lowest"]), scaled(max(book["highest"], book["lowest"] + step))
        if abs(scaled(rounded) - (low + high) / 2) > 1.500001 * (high - low):
            raise InvalidRisk(factor["name"], f"{value} is too far outside the book's values")
    return scaled(rounded)


def _posterior(model: Json, factors: Mapping[str, Json], risk: Mapping[str, str | float]) -> list[Gaussian]:
    values = dict(risk)
    doubts: dict[int, float] = {}
    for lookup in model.get("lookups") or []:
        name = lookup["factor"]
        index = factors[name]["levels"].index(risk[name])
        values[name] = float(lookup["values"][index])
        doubts[[term["name"] for term in model["terms"]].index(name)] = lookup["variances"][index]
    ordinary: dict[int, float] = {}
    zero: dict[int, float] = {}
    for position, term in enumerate(model["terms"]):
        given = [(values[each["factor"]], each.get("level")) for each in term["inputs"]]
        entry = math.prod(value if isinstance(value, float) else float(value == level) for value, level in given)
        if entry:
            (zero if term["zero"] else ordinary)[position] = entry
    mixture: list[Gaussian] = []
    for component in model["posterior"]:
        doubt = max(0.0, math.fsum(component["mean"][i] ** 2 * variance for i, variance in doubts.items()))
        variance = _covariance(ordinary, ordinary, component) + doubt
        u = Gaussian(component["weight"], _dot(ordinary, component) - doubt / 2, variance)
        if zero:
            z = Gaussian(1, _dot(zero, component), _covariance(zero, zero, component))
            mixture += _with_zero_part(u, z, _covariance(ordinary, zero, component))
        else:
            mixture.append(u)
    return mixture


def _dot(row: Mapping[int, float], component: Json) -> float:
    return math.fsum(entry * component["mean"][i] for i, entry in row.items())


def _covariance(one: Mapping[int, float], other: Mapping[int, float], component: Json) -> float:
    packed = component["covariance"]
    return math.fsum(
        a * b * packed[max(i, j) * (max(i, j) + 1) // 2 + min(i, j)] for i, a in one.items() for j, b in other.items()
    )


def _with_zero_part(u: Gaussian, z: Gaussian, covariance: float) -> list[Gaussian]:
    """The logarithm of exp(u) / (1 + exp(z)), by the trapezoid rule over z. Given z, u is Gaussian."""
    sd = math.sqrt(max(z.variance, 0))
    slope = covariance / sd if sd > 0 else 0
    spacing = 0.05 / max(1, sd / 10)
    reach = math.ceil(7 / spacing)
    slices = []
    for deviate in (i * spacing for i in range(-reach, reach + 1)):
        odds = z.mean + sd * deviate
        log_share = -max(odds, 0) - math.log1p(math.exp(-abs(odds)))
        weight = u.weight * NORMAL.pdf(deviate) * spacing
        slices.append(Gaussian(weight, u.mean + slope * deviate + log_share, u.variance - slope**2))
    return slices


def _times(one: list[Gaussian], other: list[Gaussian]) -> list[Gaussian]:
    return [Gaussian(a.weight * b.weight, a.mean + b.mean, a.variance + b.variance) for a in one for b in other]


def _rate(mixture: list[Gaussian]) -> Rate:
    mean = math.fsum(each.weight * math.exp(each.mean + each.variance / 2) for each in mixture)
    return Rate(mean, _quantile(mixture, 0.025), _quantile(mixture, 0.975))


def _quantile(mixture: list[Gaussian], probability: float) -> float:
    """By bisection, since it lies between the components' own."""
    parts = [(each.weight, NormalDist(each.mean, math.sqrt(max(each.variance, 1e-24)))) for each in mixture]
    own = [normal.inv_cdf(probability) for _, normal in parts]
    low, high = min(own), max(own)
    while high - low > 1e-10:
        middle = (low + high) / 2
        if sum(weight * normal.cdf(middle) for weight, normal in parts) < probability:
            low = middle
        else:
            high = middle
    return math.exp(low)


def _answer(table: Json, risk: Risk) -> Json:
    try:
        answer: dict[str, Any] = {name: rate._asdict() for name, rate in quote(table, risk).items()}
    except InvalidRisk as invalid:
        return {"refused": invalid.factor}
    if doubtful := marked(table, risk):
        answer["marked"] = doubtful
    return answer


if __name__ == "__main__":
    json.dump([[_answer(case["table"], risk) for risk in case["risks"]] for case in json.load(sys.stdin)], sys.stdout)
