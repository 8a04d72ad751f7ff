"""Ten mixed nodes in a row, stepped by backward Euler: a pipe, or a fifth of a collector module.

    C·(T' − T) = flow·(T'_upstream − T') + loss·(ambient − T') + heat

The step is stable and conserves energy however many nodes the fluid crosses in it.
"""

from typing import Annotated, NamedTuple, TypeAlias

from heliotank.engine.affine import Affine
from heliotank.engine.lanes import Lanes, physics
from heliotank.engine.parameters import NODES

Nodes: TypeAlias = Annotated[list[Lanes], NODES]


class Weights(NamedTuple):
    """The node equation, solved: `T' = carried·T'_upstream + kept·T + source`."""

    carried: Lanes
    kept: Lanes
    source: Lanes


@physics
def weigh(capacity: Lanes, flow: Lanes, loss: Lanes, ambient: Lanes, heat: Lanes) -> Weights:
    """Solve the node equation. `flow` and `loss` are J/K over the step, `heat` is J."""
    share = 1.0 / (capacity + flow + loss)
    return Weights(flow * share, 1.0 - (flow + loss) * share, (loss * ambient + heat) * share)


@physics
def respond(nodes: Nodes, weights: Weights) -> Affine:
    """Give the outlet after the step, as a function of the inlet, without taking the step."""
    carried = weights.carried
    remembered = nodes[0]
    for i in range(1, NODES):
        remembered = carried * remembered + nodes[i]
    second = carried * carried
    fourth = second * second
    eighth = fourth * fourth
    series = (1.0 + carried) * ((1.0 + second) * (1.0 + fourth) + eighth)  # Σ carriedⁿ, n < 10
    return Affine(eighth * second, weights.kept * remembered + weights.source * series)


@physics
def advance(nodes: Nodes, weights: Weights, inlet: Lanes) -> None:
    """Take the step."""
    upstream = inlet
    for i in range(NODES):
        upstream = weights.carried * upstream + (weights.kept * nodes[i] + weights.source)
        nodes[i] = upstream


@physics
def rest(nodes: Nodes, weights: Weights) -> None:
    """Take the step where nothing flows in any lane. It equals `advance` to the last bit."""
    for i in range(NODES):
        nodes[i] = weights.kept * nodes[i] + weights.source


@physics
def total(nodes: Nodes) -> Lanes:
    """Sum the node temperatures."""
    result = nodes[0]
    for i in range(1, NODES):
        result += nodes[i]
    return result
