"""How much slower a student's requests are with ten times the students stored."""

import time
from statistics import median

from .classroom import WORKED, client_of, crowd, stage_form, stage_path, start_site

STUDENTS, ROUNDS = 300, 5


def main() -> None:
    start_site()
    works = crowd("shaft-strength", STUDENTS)[:WORKED]
    clients = [client_of(variant.student) for variant, _to_do in works]

    def measure() -> dict[str, float]:
        times: dict[str, list[float]] = {"home": [], "page": [], "save": [], "check": []}
        for number in range(ROUNDS):
            for client, (variant, to_do) in zip(clients, works, strict=True):
                stage, answers = next(iter(to_do.items()))
                path = stage_path(variant, stage)
                typed = stage_form({key: text + " " * number for key, text in answers.items()})
                requests = (("/", None), (path, None), (path, typed), (path, {"check": ""}))
                for taken, (address, form) in zip(times.values(), requests, strict=True):
                    start = time.perf_counter()
                    response = client.post(address, form) if form else client.get(address)
                    taken.append(1000 * (time.perf_counter() - start))
                    assert response.status_code == 200
        return {name: median(taken) for name, taken in times.items()}

    measure()  # warms up
    few = measure()
    crowd("shaft-strength", 9 * STUDENTS)
    for name, ms in measure().items():
        print(f"{name:6}{few[name]:6.1f} ms →{ms:6.1f} ms, {ms / few[name] - 1:+.0%}")


if __name__ == "__main__":
    main()
