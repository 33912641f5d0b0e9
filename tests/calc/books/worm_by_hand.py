"""A worm pair by each textbook, in plain arithmetic. It shares only the printed tables with us."""

import csv
from math import atan, cbrt, cos, degrees, pi, radians, sqrt, tan
from pathlib import Path

import numpy as np

CALC = Path(__file__).parents[3] / "calc"


def rows(name, **where):
    (path,) = CALC.glob(f"*/tables/{name}.csv")
    with path.open(encoding="utf-8") as file:
        lines = list(csv.DictReader(file))
    return [line for line in lines if all(line[k] == f"{v}" for k, v in where.items())]


def between_rows(lines, by, x, column):
    return np.interp(x, *([float(line[c]) for line in lines] for c in (by, column)))


class Pair:
    """`taken` has the designer's own choices: the rim, the sizes and the cooling."""

    def __init__(self, given, taken):
        self.given, self.taken = given, taken
        u, self.omega1, self.P1 = given["u"], given["omega1"], given["P1"]
        self.z1 = 4 if u <= 14 else 2 if u <= 30 else 1
        self.z2 = int(self.z1 * u + 0.5)
        self.omega2 = self.omega1 * self.z1 / self.z2
        self.N2 = 572.4 * self.omega2 * given["life"]
        self.T2_est = 1000 * self.P1 * {1: 0.725, 2: 0.785, 4: 0.87}[self.z1] / self.omega2
        self.is_hard = taken["HRC"] >= 45
        self.m, self.q = taken["m"], taken["q"]
        theta = between_rows(rows("worm-deformation", z1=self.z1), "q", self.q, "theta")
        self.X = self.mean(1) if "spectrum" in given or given["load"] == "steady" else 0.6
        self.K_beta = 1 + (self.z2 / theta) ** 3 * (1 - self.X)

    def mean(self, power):
        steps = self.given.get("spectrum", [{"load": 1, "time": 1}])
        return sum(s["load"] ** power * s["time"] for s in steps) / sum(s["time"] for s in steps)

    def load(self):
        self.T2 = 1000 * self.P1 * self.eta / self.omega2
        self.d2 = self.m * self.z2
        self.Ft2 = 2000 * self.T2 / self.d2
        self.K = self.K_beta * self.K_v

    def finish(self, frame, iron_limits):
        shed = (25 if self.taken["cooling"] == "fan" else 15) * 12 * (self.aw / 1000) ** 1.71
        self.t_oil = 20 + 1000 * self.P1 * (1 - self.eta) / (shed * frame)
        if overload := self.given.get("overload"):
            self.sigma_H_peak = self.sigma_H * sqrt(overload)
            self.sigma_F_peak2 = self.sigma_F2 * overload
            if self.group == "cast-iron":
                self.sigma_HP_peak, self.sigma_FP_peak2 = iron_limits
            else:
                yielding = float(self.rim["sigma_T_MPa"])
                self.sigma_HP_peak = (4 if self.group == "tin-bronze" else 2) * yielding
                self.sigma_FP_peak2 = 0.8 * yielding
        return {key: x for key, x in vars(self).items() if isinstance(x, int | float | np.floating)}


def chernavsky(given, taken):
    p = Pair(given, taken)
    (p.rim,) = rows("chernavsky-worm-materials", id=taken["material2"])
    p.group, worm = p.rim["group"], "hard" if p.is_hard else "soft"
    m, q, z2 = p.m, p.q, p.z2

    def allowable(vs):
        if p.group == "tin-bronze":
            life = np.clip((1e7 / (p.mean(4) * p.N2)) ** (1 / 8), 0.67, 1.15)
            return life * float(p.rim[f"H_{worm}_MPa"])
        lines = rows("chernavsky-worm-contact", grade=p.rim["grade"])
        return between_rows(lines, "vs_m_s", vs, "sigma_HP_MPa")

    life = np.clip((1e6 / (p.mean(9) * p.N2)) ** (1 / 9), 0.543, 1)
    basic = float(p.rim[f"F_{'reversing' if given['reversing'] else 'one_way'}_{worm}_MPa"])
    p.sigma_FP = basic * (1 if p.group == "cast-iron" else life)
    p.aw_min = (z2 / q + 1) * cbrt((170 / (z2 / q * allowable(5))) ** 2 * 1000 * p.T2_est * 1.2)
    p.aw, gamma = m * (q + z2) / 2, atan(p.z1 / q)
    p.b1_min = m * (11 + 0.06 * z2 if p.z1 < 4 else 12.5 + 0.09 * z2)
    p.b1_min += (25 if m < 10 else 35) * taken["ground"]
    p.vs = p.omega1 * m * q / 2000 / cos(gamma)
    column = "f_min" if taken["ground"] else "f_max"
    f = between_rows(rows("chernavsky-worm-friction"), "vs_m_s", p.vs, column)
    rho = atan(f if p.group == "tin-bronze" else 1.4 * f)
    p.eta = 0.95 * tan(gamma) / tan(gamma + rho)
    p.K_v = 1 if p.vs <= 3 else 1.1 if p.vs <= 7.5 else 1.2
    p.load()
    p.sigma_HP = allowable(p.vs)
    p.sigma_H = 170 * 2**1.5 / p.d2 * sqrt(1000 * p.T2 * p.K / (m * q))
    p.Y_F2 = between_rows(rows("chernavsky-worm-form-factor"), "zv", z2 / cos(gamma) ** 3, "Y_F")
    p.b2 = int((0.75 if p.z1 < 4 else 0.67) * m * (q + 2) + 1e-9)
    p.sigma_F2 = 0.6 * p.Y_F2 * p.Ft2 * p.K / (p.b2 * m)
    p.t_allow = 80
    return p.finish(1, (260, 0.6 * float(p.rim["sigma_B_MPa"])))


def dunaev_lelikov(given, taken):
    p = Pair(given, taken)
    (p.rim,) = rows("worm-wheel-materials", id=taken["material2"])
    p.group, sigma_B = p.rim["group"], float(p.rim["sigma_B_MPa"])
    m, q, z2, p.aw = p.m, p.q, p.z2, taken["aw"]

    def allowable(vs):
        if p.group == "cast-iron":
            return 175 - 35 * vs
        if p.group == "hard-bronze":
            return (300 if p.is_hard else 250) - 25 * vs
        life = min((1e7 / min(p.mean(4) * p.N2, 25e7)) ** (1 / 8), 1.15)
        wear = np.interp(vs, (5, 6, 7, 8), (0.95, 0.88, 0.83, 0.8))
        return (0.9 if taken["ground"] else 0.75) * sigma_B * life * wear

    if p.group != "cast-iron":
        one_way = 0.25 * float(p.rim["sigma_T_MPa"]) + 0.08 * sigma_B
        life = (1e6 / np.clip(p.mean(9) * p.N2, 1e6, 25e7)) ** (1 / 9)
        p.sigma_FP = life * (0.16 * sigma_B if given["reversing"] else one_way)
    p.vs_est = 0.00045 * (30 * p.omega1 / pi) * cbrt(p.T2_est)
    trial = 1 if given["load"] == "steady" else 1.25
    p.aw_min = 610 * cbrt(trial * p.T2_est / allowable(p.vs_est) ** 2)
    p.x = p.aw / m - (z2 + q) / 2
    Q = q + 2 * p.x
    p.da2, p.df2 = m * (z2 + 2 + 2 * p.x), m * (z2 - 2.4 + 2 * p.x)
    p.b2 = int((0.315 if p.z1 == 4 else 0.355) * p.aw + 0.5)
    gamma = atan(p.z1 / Q)
    p.gamma_w, p.vs = degrees(gamma), p.omega1 * m * Q / 2000 / cos(gamma)
    p.Ft1 = 2e6 * p.P1 / p.omega1 / (m * Q)
    column = "rho_tin_bronze_deg" if p.group == "tin-bronze" else "rho_other_deg"
    p.rho = between_rows(rows("dunaev-worm-friction"), "vs_m_s", p.vs, column)
    p.eta = tan(gamma) / tan(gamma + radians(p.rho))
    v2 = p.omega2 * m * z2 / 2000
    p.K_v = 1 if v2 <= 3 else np.interp(v2, (3, 5, 8), (1.06, 1.1, 1.15))
    p.load()
    p.sigma_HP = allowable(p.vs)
    p.sigma_H = 5350 * Q / z2 * sqrt(p.K * p.T2 * ((z2 + Q) / (p.aw * Q)) ** 3)
    p.Y_F2 = between_rows(rows("worm-form-factor"), "zv", z2 / cos(gamma) ** 3, "Y_F")
    p.sigma_F2 = p.K * p.Ft2 * p.Y_F2 * cos(gamma) / (1.3 * m**2 * Q)
    return p.finish(1.3, (1.65 * sigma_B, 0.75 * sigma_B))
