"""The node equations written out plainly and left to scipy's ODE solver.

It imports nothing from Heliotank. It is given a system's sized numbers and its hourly drivers, and
evaluates every coefficient node by node, where the engine shares some. Thermostats, the controller,
inversions and the pipes' coefficients are looked at between spans of 20 s.
"""

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import isotonic_regression

SPAN = 20.0
PIPES = ("supply", "back", "cold", "warm", "near", "far", "home")
SUMS = ("gain", "backup", "delivered", "lost")


class Plant:
    def __init__(self, system, drivers):
        self.spec, self.drivers, self.loop = system, drivers, system.loop
        sizes = dict.fromkeys((*PIPES, "solar", "tank"), 10) | {
            "array": 50 * int(self.loop.collector.in_series)
        }
        sizes |= {"reservoir": 1, "operating": 1} | dict.fromkeys(SUMS, 1)
        ends = np.cumsum(list(sizes.values()))
        self.at = {
            name: slice(end - size, end)
            for (name, size), end in zip(sizes.items(), ends, strict=True)
        }
        building = system.delivery
        pipes = (
            [self.loop.pipe] * 2
            + [self.loop.tank_pipe] * 2
            + [building.pipe] * 2
            + [building.return_pipe]
        )
        self.pipe = {
            name: np.array([[getattr(p, name)] for p in pipes], dtype=float)
            for name in vars(pipes[0])
            if name != "bore"
        }
        self.bore = {
            name: np.array([[getattr(p.bore, name)] for p in pipes]) for name in vars(pipes[0].bore)
        }
        self.pumping = self.locked = self.calling = False
        self.switched = -1e9
        self.tolerance = np.append(
            np.full(ends[-1] - len(SUMS), 0.01), np.full(len(SUMS), 1e3)
        )  # K, J

    def run(self):
        """Give the sums in J, and the solar tank's last mean temperature."""
        d, at = self.drivers, self.at
        y = np.full(at["lost"].stop, self.room(0))
        for names, value in (
            (("supply", "back", "array"), d.air[0]),
            (("solar", "operating"), d.mains[0]),
            (("tank",), 60.0),
            (SUMS, 0.0),
        ):
            for name in names:
                y[at[name]] = value
        if self.spec.one_tank:
            y[at["solar"]][:3] = 60.0
        for start in np.arange(0, 3600 * len(d.air), SPAN):
            self.control(start, y)
            self.insulation = None
            span = (start, start + SPAN)
            y = solve_ivp(
                self.slopes,
                span,
                y,
                "RK23",
                args=(int(start // 3600),),
                first_step=SPAN / 4 if self.pumping else SPAN,
                atol=self.tolerance,
                rtol=1e-6,
            ).y[:, -1]
            for name in ("solar", "tank"):
                y[at[name]] = isotonic_regression(y[at[name]], increasing=False).x
        return {name: y[at[name]][0] for name in SUMS} | {"solar_tank": y[at["solar"]].mean()}

    def room(self, hour):
        return self.drivers.air[hour] + (22.2222 - self.drivers.air[hour]) / 3

    def control(self, time, y):
        solar, outlet = y[self.at["solar"]], y[self.at["array"]][-1]
        self.locked = solar[0] >= (71.111 if self.locked else 76.667)
        wanted = outlet - solar[7] > (5 if self.pumping else 20) / 1.8 and not self.locked
        if wanted != self.pumping and time - self.switched >= 300:
            self.pumping, self.switched = wanted, time
        sensed = solar[2] if self.spec.one_tank else y[self.at["tank"]][8]
        self.calling = sensed < (60 if self.calling else 60 - 5 / 1.8)

    def weather(self, time, hour):
        d, into = self.drivers, time - 3600 * hour
        before, after = max(hour - 1, 0), min(hour + 1, len(d.air) - 1)
        sun = 0.0
        if d.dawn[hour] <= into <= d.dusk[hour] and d.absorbed[hour] > 0:
            lit = d.dusk[hour] - d.dawn[hour]
            slope = min(
                max((d.absorbed[after] - d.absorbed[before]) / (4 * d.absorbed[hour]), -1), 1
            )
            sun = (
                d.absorbed[hour] * 3600 / lit * (1 + slope * (2 * (into - d.dawn[hour]) / lit - 1))
            )
        rate = max(d.draw[hour] / 3600, self.spec.delivery.minimum_rate)
        air = d.air[hour] + (d.air[after] - d.air[before]) / 2 * (into / 3600 - 0.5)
        return sun, air, rate * (into * rate <= d.draw[hour] * (1 + 1e-12) > 0)

    def slopes(self, time, y, hour):
        spec, loop, at = self.spec, self.loop, self.at
        t = {name: y[where] for name, where in at.items()}
        sun, air, draw = self.weather(time, hour)
        room, mains = self.room(hour), self.drivers.mains[hour]
        flow, tank_flow, back = (
            loop.pump.rate * self.pumping,
            loop.tank_pump.rate * self.pumping,
            spec.delivery.pump.rate,
        )
        out, into_solar = np.zeros_like(y), np.zeros(10)

        # The collector loop, from the return pipe's end round to the supply pipe's start.
        hot, lost = t["back"][-1], 0.0
        heats = {}
        for name, vessel in (("reservoir", loop.reservoir), ("operating", loop.operating_tank)):
            heats[name] = flow * vessel.effectiveness * (hot - t[name][0]) - vessel.loss * (
                t[name][0] - room
            )
            lost += vessel.loss * (t[name][0] - room)
            hot -= vessel.effectiveness * (hot - t[name][0])
        bottom = t["solar"][9]
        if loop.coil.present:
            cooled = through_coil(loop.coil, flow, hot, t["solar"], range(5, 9), into_solar)
            tank_flow, warmed, to_tank = tank_flow * (cooled < hot), bottom, bottom
        else:
            cold = t["cold"][-1] if loop.tank_pipe.present else bottom
            cooled, warmed = (
                hot - loop.hot_effectiveness * (hot - cold),
                cold + loop.cold_effectiveness * (hot - cold),
            )
            to_tank = t["warm"][-1] if loop.tank_pipe.present else warmed

        array, c = t["array"], loop.collector
        above = array - air
        gained = (
            (sun - (c.loss_linear + c.loss_quadratic * np.abs(above)) * above) * c.path_area / 50
        )
        upstream = np.append(t["supply"][-1], array[:-1])
        out[at["array"]] = (flow * (upstream - array) + gained) / (c.capacitance * c.path_area / 50)
        out[at["gain"]] = flow * (array[-1] - t["supply"][-1])

        # The valves.
        target, returned = spec.delivery.setpoint, t["home"][-1] + spec.delivery.pump.rise
        stored = t["operating"][0] if loop.operating_tank.present else t["solar"][0]
        if spec.tankless:
            needed = draw * (target - mains) + back * (target - returned)
            fed, reheated, supply = min(draw, needed / max(stored - mains, 1e-9)), 0.0, target
            backup = needed - fed * (stored - mains)
        else:
            top = t["solar" if spec.one_tank else "tank"][0]
            fed, reheated = (
                rate * min((target - low) / (top - low), 1)
                for rate, low in ((draw, mains), (back, returned))
            )
            supply = min(top, target)
            backup = (spec.solar_tank_heater.power + spec.burner.power) * self.calling
        if spec.load_coil.present:
            stored = through_coil(
                spec.load_coil, fed, mains, t["solar"], range(9, -1, -1), into_solar
            )
        from_solar = 0.0 if spec.load_coil.present else fed
        heats["operating"] += (
            fed * (t["solar"][0] - t["operating"][0]) * loop.operating_tank.present
        )
        out[at["reservoir"]] = heats["reservoir"] / loop.reservoir.capacity
        out[at["operating"]] = heats["operating"] / loop.operating_tank.capacity

        # The tanks.
        inflows = [(9, from_solar, mains), (3 if spec.one_tank else 0, tank_flow, to_tank)]
        if spec.one_tank:
            inflows.append((2, reheated, returned))
            into_solar[2] += backup
        out[at["solar"]], loss = tank_slopes(
            spec.solar_tank, t["solar"], inflows, tank_flow, into_solar, room
        )
        lost += loss
        if spec.backup_tank.present:
            inflows = [(9, fed, stored), (9, reheated, returned)]
            out[at["tank"]], loss = tank_slopes(
                spec.backup_tank, t["tank"], inflows, 0.0, np.eye(10)[9] * backup, room
            )
            lost += loss

        # The pipes.
        piped = tank_flow * loop.tank_pipe.present
        rates = np.array([[flow, flow, piped, piped, draw + back, draw / 2 + back, back]]).T
        inlets = [
            cooled + loop.pump.rise,
            array[-1],
            bottom + loop.tank_pump.rise,
            warmed,
            supply,
            t["near"][-1],
            t["far"][-1],
        ]
        nodes = y[:70].reshape(7, 10)
        self.insulation = self.insulation or self.pipe_loss(nodes, rates, hour)
        loss = self.insulation[0] * (nodes - self.insulation[1])
        out[:70] = (
            (rates * (np.column_stack([inlets, nodes[:, :-1]]) - nodes) - loss)
            / self.pipe["node_capacity"]
        ).ravel()
        out[at["lost"]], out[at["backup"]] = lost + loss.sum(), backup
        out[at["delivered"]] = draw * ((t["near"][-1] + t["far"][-1]) / 2 - mains)
        return out

    def pipe_loss(self, nodes, rates, hour):
        """Give each node's W/K and surroundings, by Churchill outside and Gnielinski inside."""
        p, bore, d = self.pipe, self.bore, self.drivers
        outdoors = np.arange(7)[:, None] < 2
        air, sky = (np.where(outdoors, series[hour], self.room(hour)) for series in (d.air, d.sky))
        reynolds = rates * bore["reynolds_per_rate"]
        f = 0.3164 / np.maximum(reynolds, 1) ** 0.25 / 8
        turbulent = (
            f
            * (reynolds - 1000)
            * bore["prandtl"]
            / (1 + 12.7 * f**0.5 * (bore["prandtl"] ** (2 / 3) - 1))
        )
        inner = (
            1 / (np.where(reynolds > 2300, turbulent, 3.66) * bore["conductance_per_nusselt"])
            + p["wall_resistance"]
        )
        size = p["jacket_diameter"]
        forced = 0.3 + 0.485 * (0.3 * d.wind[hour] * outdoors * size / 15.89e-6) ** 0.5
        jacket = air + 0.15 * (nodes - air)
        for _ in range(2):
            natural = 0.36 + 0.392 * (9.15e7 * np.abs(jacket - air) * size**3) ** 0.25
            to_air = (natural**4 + forced**4) ** 0.25 * 0.0263 / size * p["jacket_area"]
            to_sky = (
                4
                * 5.67e-8
                * p["emissivity"]
                * ((jacket + sky) / 2 + 273.15) ** 3
                * p["jacket_area"]
            )
            jacket = (nodes / inner + to_air * air + to_sky * sky) / (1 / inner + to_air + to_sky)
        return p["present"] / (inner + 1 / (to_air + to_sky)) / 10, (
            to_air * air + to_sky * sky
        ) / (to_air + to_sky)


def tank_slopes(tank, nodes, inflows, from_bottom, heat, room):
    """Give K/s and the W lost. What does not leave the bottom leaves the top."""
    entering, net = np.zeros(10), heat.copy()
    for node, rate, temperature in inflows:
        entering[node] += rate
        net[node] += rate * (temperature - nodes[node])
    rising = np.cumsum(entering[::-1])[::-1][1:] - from_bottom
    warmer_below = np.diff(nodes)
    net[:-1] += (np.maximum(rising, 0) + tank.conduction) * warmer_below
    net[1:] -= (np.maximum(-rising, 0) + tank.conduction) * warmer_below
    loss = tank.side_loss * (nodes - room)
    loss[::9] += tank.end_loss * (nodes[::9] - room)
    return (net - loss) / tank.node_capacity, loss.sum()


def through_coil(coil, rate, fluid, nodes, passes, heat):
    """Pass fluid through a laminar helix, each node with its own outside film."""
    if rate <= 0:
        return fluid
    ratio, bore = coil.curvature, coil.bore
    swirl = (1 + 0.8 * ratio**0.9) * (rate * bore.reynolds_per_rate) ** (
        0.5 + 0.2903 * ratio**0.194
    )
    fixed = (
        1 / ((3.66 + 0.08 * swirl * bore.prandtl ** (1 / 3)) * bore.conductance_per_nusselt)
        + coil.wall_resistance
    )
    for node in passes:
        film = abs(fluid - nodes[node]) / 2
        for _ in range(4):
            outside = coil.film_factor * max(film, 0.01) ** 0.25
            drop = (fluid - nodes[node]) * (
                1 - np.exp(-1 / ((fixed + 1 / outside) * len(passes) * rate))
            )
            film = abs(drop) * rate * len(passes) / outside
        heat[node] += rate * drop
        fluid -= drop
    return fluid
