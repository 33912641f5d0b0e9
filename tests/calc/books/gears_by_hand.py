"""Spur and bevel pairs by the two textbooks, in plain arithmetic that shares no code with ours.

Each function takes the task, and the choices of a design under their keys.
"""

import csv
from itertools import pairwise
from math import atan, cbrt, cos, hypot, sin, sqrt
from pathlib import Path

TABLES = Path(__file__).parents[3] / "calc" / "books" / "tables"


def rows(name, **cells):
    with (TABLES / f"{name}.csv").open(encoding="utf-8") as file:
        return [r for r in csv.DictReader(file) if all(r[k] == v for k, v in cells.items())]


def along(points, x):
    x = min(max(x, points[0][0]), points[-1][0])
    for (x0, y0), (x1, y1) in pairwise(points):
        if x <= x1:
            return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    return points[0][1]


def read(name, axis, x, column, **cells):
    return along([(float(r[axis]), float(r[column])) for r in rows(name, **cells)], x)


def stepped(name, v, column, **cells):
    return next(float(r[column]) for r in rows(name, **cells) if v <= float(r["v_up_to_m_s"]))


def mean(given, power):
    steps = given.get("spectrum", [{"load": 1, "time": 1}])
    return sum(s["load"] ** power * s["time"] for s in steps) / sum(s["time"] for s in steps)


def cycles(given):
    first = 572.4 * given["omega1"] * given["life"]
    return first, first / given["u"]


def cones(z, me, b):
    """The mean cone distance, the pinion's mean diameter and the virtual teeth."""
    delta, Re = atan(z[0] / z[1]), me * hypot(*z) / 2
    return Re - b / 2, me * z[0] - b * sin(delta), (z[0] / cos(delta), z[1] / sin(delta))


def chernavsky(given, c, is_bevel):
    """Steel 45 at 230 HB on 200 HB."""
    u, T1 = given["u"], 1000 * given["P1"] / given["omega1"]
    T2, z, found = T1 * u * c["eta"], (c["z1"], c["z2"]), {}
    for i, HB, N, sigma_T in zip((1, 2), (230, 200), cycles(given), (440, 340), strict=True):
        base = 1e7 + 5e7 * (HB - 200) / 300
        K_HL = min(max((base / (N * mean(given, 3))) ** (1 / 6), 1), 2.6)
        found[f"sigma_HP{i}"] = (2 * HB + 70) * K_HL / 1.1
        found[f"sigma_FP{i}"] = 1.8 * HB / 1.75 * (0.75 if given["reversing"] else 1)
        found[f"sigma_FP_peak{i}"] = 0.8 * sigma_T
    found["sigma_HP_peak"] = 3.1 * 340
    allowed, U = min(found["sigma_HP1"], found["sigma_HP2"]), z[1] / z[0]
    if is_bevel:
        found["de2_min"] = 990 * cbrt(T2 * 1.25 * u / (allowed**2 * 0.8575**2 * 0.285))
        b = wide = c["b"]
        R, d1, zv = cones(z, c["de2_std"] / z[1], b)
    else:
        found["aw_min"] = 495 * (u + 1) * cbrt(T2 * 1.25 / (u**2 * 0.25 * allowed**2))
        b, wide, d1, zv = c["b2"], c["b1"], c["m"] * z[0], z
    v, soft = given["omega1"] * d1 / 2000, {"class": "soft"}
    K_H, K_F = (
        read(f"chernavsky-{name}", "psi_bd", wide / d1, column, layout=given["layout"], **soft)
        for name, column in (("k-hbeta", "K_Hbeta"), ("k-fbeta", "K_Fbeta"))
    )
    K_H *= stepped("chernavsky-k-hv", v, "K_Hv", teeth="spur", **soft)
    K_F *= stepped("chernavsky-k-fv", v, "K_Fv", teeth="spur", grade="87"[is_bevel], **soft)
    if is_bevel:
        found["sigma_H"] = 335 / R * sqrt(1000 * T2 * K_H * (U**2 + 1) ** 1.5 / (b * U**2))
    else:
        found["sigma_H"] = 310 / c["aw"] * sqrt(1000 * T2 * K_H * (U + 1) ** 3 / (b * U**2))
    section = b * d1 / z[0] * (0.85 if is_bevel else 1)
    for i in (1, 2):
        Y_F = read("chernavsky-form-factor", "zv", zv[i - 1], "Y_F")
        found[f"sigma_F{i}"] = Y_F * 2000 * T1 / d1 * K_F / section
    return found


def dunaev(given, c, is_bevel):
    """Steel 40Kh at 47.5 HRC, which is 455 HB, on 285.5 HB."""
    u, omega = given["u"], given["omega1"]
    T1, z, found = 1000 * given["P1"] / omega, (c["z1"], c["z2"]), {}
    if is_bevel:
        v = omega * 0.857 * 25 * cbrt(T1 / (0.85 * u)) / 2000
    else:
        v = omega * 8 * cbrt(T1 / u) / 1000
    members = (
        (455, 17 * 47.5 + 200, 1.2, 1.8, 0.925 * v**0.05, 650, 9, 2.5, 0.75, 1.2),
        (285.5, 2 * 285.5 + 70, 1.1, 2.6, 0.85 * v**0.1, 1.75 * 285.5, 6, 4, 0.65, 1.3),
    )
    for i, N, member in zip((1, 2), cycles(given), members, strict=True):
        HB, contact, S_H, most_H, Z_V, bending, q, most_F, reversal, k = member
        K_HL = min(max((30 * HB**2.4 / (N * mean(given, 3))) ** (1 / 6), 1), most_H)
        K_FL = min(max((4e6 / (N * mean(given, q))) ** (1 / q), 1), most_F)
        found[f"sigma_HP{i}"] = contact * K_HL * 0.95 * max(Z_V, 1) / S_H
        found[f"sigma_FP{i}"] = bending * K_FL * (reversal if given["reversing"] else 1) / 1.7
        found[f"sigma_FP_peak{i}"] = bending * most_F * k / 1.75
    found["sigma_HP_peak"] = min(44 * 47.5, 2.8 * 750)
    allowed, U = min(found["sigma_HP1"], found["sigma_HP2"]), z[1] / z[0]
    weaker = min(found["sigma_FP1"], found["sigma_FP2"])

    limits = (1.5, 4, 8) if is_bevel else (2, 6, 12)
    grade = 9 - sum(v > limit for limit in limits)
    scheme = {"overhung-ball": "1", "overhung-roller": "2", "asymmetric": "3", "symmetric": "6"}
    psi_ba = 0.4 if given["layout"] == "symmetric" else 0.315
    psi_bd = 0.166 * hypot(u, 1) if is_bevel else 0.5 * psi_ba * (u + 1)
    soft, place = {"class": "soft"}, scheme[given["layout"]]
    K_beta = read("dunaev-k-hbeta0", "psi_bd", psi_bd, "K_Hbeta0", scheme=place, **soft)
    row = {"teeth": "spur", "grade": str(min(grade + is_bevel, 9)), **soft}
    K_Hv, K_Fv = (read("dunaev-k-v", "v_m_s", v, column, **row) for column in ("K_Hv", "K_Fv"))
    K_F = K_Fv * (0.18 + 0.82 * K_beta)
    if is_bevel:
        least = found["de1_min"] = 1650 * cbrt(K_Hv * K_beta * T1 / (0.85 * u * allowed**2))
        width = 0.285 * least * hypot(u, 1) / 2
        found["me_lo"] = 14000 * K_F * T1 / (0.85 * least * width * weaker)
        de1, zv = c["me"] * z[0], cones(z, c["me"], c["b"])[2]
        found["sigma_H"] = 67000 * sqrt(K_Hv * K_beta * T1 / (0.85 * U * de1**3))
        per_form = 2700 * K_F * T1 / (0.85 * c["b"] * de1 * c["me"])
    else:
        at = [(HB, read("dunaev-k-hw", "v_m_s", v, "K_Hw", hardness=str(HB))) for HB in (250, 300)]
        K_Hw, sharing = along(at, 285.5), min(1 + 0.06 * (grade - 5), 1.25)
        K_H = K_Hv * (1 + (K_beta - 1) * K_Hw) * (1 + (sharing - 1) * K_Hw)
        K_F, aw, b, m, zv = K_F * sharing, c["aw"], c["b2"], c["m"], z
        found["aw_min"] = 450 * (u + 1) * cbrt(K_H * T1 / (u * psi_ba * allowed**2))
        found["m_lo"] = 3400 * K_F * T1 * (u + 1) / (aw * b * weaker)
        found["sigma_H"] = 9600 / aw * sqrt(K_H * T1 * (U + 1) ** 3 / (b * U))
        per_form = 2000 * T1 / (m * z[0]) * K_F * (0.8 if grade <= 7 else 1) / (b * m)
    for i in (1, 2):
        found[f"sigma_F{i}"] = per_form * read("dunaev-form-factor", "zv", zv[i - 1], "Y_F")
    return found
