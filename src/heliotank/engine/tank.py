"""A stratified tank of ten equal nodes, numbered from 0 at the top.

Flow between nodes is upwind and implicit, on the net flow, so a pump may turn the tank over any
number of times in a step. Drawn water alone leaves at the temperature that the top node had when
the step began. That is what the tempering valves saw, so they are exact without iteration; in
return a step may draw no more than one node (see `longest_step`).
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from heliotank.engine import channel
from heliotank.engine.affine import Affine, chain, closed
from heliotank.engine.channel import Nodes
from heliotank.engine.lanes import Lanes, Mask, any_lane, physics, uniform, where
from heliotank.engine.parameters import HOUR, NODES, TankSpec

TOP = 0
HEATED = 2
"""The lowest node of the heated top 30%."""
UNHEATED = 3
BOTTOM = NODES - 1


@dataclass
class Tank:
    """A tank's temperatures, with room to work in."""

    spec: TankSpec
    nodes: Nodes
    slope: Nodes = field(default_factory=lambda: [0.0] * NODES)
    lift: Nodes = field(default_factory=lambda: [0.0] * NODES)
    mixed: Nodes = field(default_factory=lambda: [0.0] * NODES)


class Throughflow(NamedTuple):
    """Water that passes a tank on its way to the taps."""

    fed: Lanes  # J/K entering at the bottom
    fed_heat: Lanes  # J above 0 °C that it brings
    returned: Lanes  # J/K entering at the lowest heated node
    returned_heat: Lanes
    leaving: Lanes  # the temperature at which both leave the top


@physics
def longest_step(spec: TankSpec, rate: Lanes) -> Lanes:
    """Give the time in which a draw, with the losses, would use up 90% of the top node."""
    drain = rate + spec.side_loss + spec.end_loss + 2.0 * spec.conduction
    return where(spec.present, 0.9 * spec.node_capacity / max(drain, 1e-300), HOUR)


@physics
def stand(tank: Tank, room: Lanes, dt: Lanes) -> Lanes:
    """Conduct between the nodes and lose heat to the room. Give the heat lost."""
    spec, nodes = tank.spec, tank.nodes
    scale = dt * (1.0 / spec.node_capacity)
    side, end, conduction = spec.side_loss * scale, spec.end_loss * scale, spec.conduction * scale
    through_lid, through_floor = end * (nodes[TOP] - room), end * (nodes[BOTTOM] - room)
    lost = side * (channel.total(nodes) - NODES * room) + through_lid + through_floor

    from_above = -through_lid
    for i in range(NODES):
        to_below = conduction * (nodes[i] - nodes[i + 1]) if i < BOTTOM else through_floor
        nodes[i] += from_above - to_below - side * (nodes[i] - room)
        from_above = to_below
    return lost * spec.node_capacity


@physics
def displace(tank: Tank, fed: Lanes, fed_heat: Lanes, leaving: Lanes) -> None:
    """Push water up through a tank whose only inlet is at the bottom."""
    nodes, scale = tank.nodes, 1.0 / tank.spec.node_capacity
    rise, arriving = fed * scale, fed_heat * scale
    kept = 1.0 / (1.0 + rise)
    carried = rise * kept
    below = (nodes[BOTTOM] + arriving) * kept
    nodes[BOTTOM] = below
    for i in range(BOTTOM - 1, TOP, -1):
        below = carried * below + kept * nodes[i]
        nodes[i] = below
    nodes[TOP] += rise * (below - leaving)


@physics
def circulate(
    tank: Tank, through: Throughflow, flow: Lanes, circuit: Affine, below_heater: Mask
) -> None:
    """Move the drawn water, and a `flow` that leaves the bottom and comes back through `circuit`.

    Each boundary between nodes carries water one way only, so a sweep down and a sweep up solve
    the tank. The first keeps each node as `value + slope·(the circuit's return)`.
    """
    nodes, scale = tank.nodes, 1.0 / tank.spec.node_capacity
    fed, returned, looped = through.fed * scale, through.returned * scale, flow * scale
    to_top = where(below_heater, 0.0, looped)

    value = slope = from_above = uniform(0.0)
    for i in range(NODES):
        rise = fed + returned - to_top if i < HEATED else fed - (to_top if i < UNHEATED else looped)
        from_below = max(rise, 0.0) if i < BOTTOM else fed
        heat = nodes[i] + from_above * value
        held = 1.0 + from_above + from_below
        from_loop = from_above * slope
        if i == TOP:
            heat -= (fed + returned) * through.leaving
            held += to_top - (fed + returned)
            from_loop = to_top
        elif i == HEATED:
            heat += through.returned_heat * scale
            held += returned
        elif i == UNHEATED:
            held += looped - to_top
            from_loop += looped - to_top
        elif i == BOTTOM:
            heat += through.fed_heat * scale
        share = 1.0 / held
        value, slope, from_above = heat * share, from_loop * share, max(-rise, 0.0)
        nodes[i], tank.slope[i], tank.lift[i] = value, slope, from_below * share

    back = closed(chain(Affine(slope, value), circuit))
    below = 0.0
    for i in range(BOTTOM, TOP - 1, -1):
        below = tank.lift[i] * below + (tank.slope[i] * back + nodes[i])
        nodes[i] = below


@physics
def mix(tank: Tank) -> None:
    """Mix away every inversion, by the min-max formula of isotonic regression.

        T[i] = min over first ≤ i of (max over last ≥ i of mean(T[first..last]))

    It gives what pooling unstable neighbours until none is left would, without branches.
    """
    nodes, mixed, means = tank.nodes, tank.mixed, tank.slope
    inverted = nodes[TOP + 1] > nodes[TOP]
    for i in range(TOP + 1, BOTTOM):
        inverted = inverted | (nodes[i + 1] > nodes[i])
    if not any_lane(inverted):
        return
    for first in range(NODES):
        total = 0.0
        for last in range(first, NODES):
            total += nodes[last]
            means[last] = total * (1.0 / (last - first + 1))
        warmest = means[BOTTOM]
        for i in range(BOTTOM, first - 1, -1):
            warmest = max(warmest, means[i])
            mixed[i] = min(mixed[i], warmest) if first > TOP else warmest
    for i in range(NODES):
        nodes[i] = where(inverted, mixed[i], nodes[i])


@physics
def stored(tank: Tank) -> Lanes:
    """Give the heat held above 0 °C."""
    return where(tank.spec.present, tank.spec.node_capacity * channel.total(tank.nodes), 0.0)
