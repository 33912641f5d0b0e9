"""A spur pair as an imaginary textbook works it, from closed forms.

It differs from our method in a bound (S_F), a constant (1.75·HB), a formula (K_Fv) and a cell of
a table (Y_F at 80 teeth).
"""

from math import cbrt, radians, sqrt, tan

GIVEN = {"P1": 7, "omega1": 78.5, "u": 2.5, "life": 20000}
STEELS = {"material1": "45-improved-660", "material2": "35-normalised"}


def _worked():
    P1, omega1, u = GIVEN["P1"], GIVEN["omega1"], GIVEN["u"]
    HB1, HB2, S_F, S_H, psi_ba, K_Hbeta, K_Fbeta = 186, 163, 1.7, 1.1, 0.6, 1.07, 1.14
    aw, m, b2, z1, z2, Y_F1, Y_F2, K_Hv = 140, 2.5, 85, 32, 80, 3.77, 3.73, 1.2
    T1, d1, sigma_HP = 1000 * P1 / omega1, m * z1, (2 * HB2 + 70) / S_H
    Ft, v = 2000 * T1 / d1, omega1 * d1 / 2000
    K_Fv = 1 + 0.1 * v
    bending = Ft * K_Fbeta * K_Fv / (b2 * m)
    return {
        **{"omega2": omega1 / u, "T1": T1, "hardness1": HB1, "hardness2": HB2, "S_F": S_F},
        **{"sigma_F01": 1.75 * HB1, "sigma_FP1": 1.75 * HB1 / S_F},
        **{"sigma_F02": 1.75 * HB2, "sigma_FP2": 1.75 * HB2 / S_F},
        **{"S_H1": S_H, "S_H2": S_H, "sigma_HP": sigma_HP, "psi_bd": 1.1, "psi_ba": psi_ba},
        **{"K_Hbeta": K_Hbeta, "K_Fbeta": K_Fbeta},
        "aw_min": 495 * (u + 1) * cbrt(T1 * K_Hbeta / (u * psi_ba * sigma_HP**2)),
        **{"aw": aw, "m": m, "z1": z1, "z2": z2, "b2": b2, "d1": d1, "d2": m * z2},
        **{"Ft1": Ft, "Fr1": Ft * tan(radians(20)), "v": v, "K_Hv": K_Hv, "K_Fv": K_Fv},
        "sigma_H": 436 * sqrt(Ft * (u + 1) * K_Hbeta * K_Hv / (b2 * d1 * u)),
        **{"Y_F1": Y_F1, "Y_F2": Y_F2, "sigma_F1": Y_F1 * bending, "sigma_F2": Y_F2 * bending},
    }


# To three figures, with a decimal comma.
NUMBERS = {key: f"{float(f'{x:.3g}'):g}".replace(".", ",") for key, x in _worked().items()}
PRINTED = STEELS | NUMBERS
ROOTS = ["S_F", "sigma_F01", "sigma_F02", "K_Fv", "Y_F2"]
