"""The server's CPU time to draw each page again, on the demo and on a plant of 4,000 machines."""

import os
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

from streamlit.testing.v1 import AppTest

from core.life.laws import Weibull
from core.plant import Machine, Scope
from db.demo.simulation import Behaviour, Work, simulate
from db.store import Store

MACHINES, FAMILY_SIZE, DAYS = 4000, 8, 1500
VIEWS = (("overview", "summary"), ("overview", "advice"), ("record", ""), ("equipment", "machines"))


def build(path: Path) -> None:
    today, behaviour = date.today(), Behaviour(Weibull(2.5, 200.0), failure=Work(6, 900))
    since = today - timedelta(days=DAYS)
    with Store(path) as store, store.change("import") as change:
        change.set_costs(Scope(), corrective=5000, preventive=800)
        for number in range(MACHINES):
            tag = f"M-{number:04}"
            change.save_machine(Machine(tag, family=f"F-{number // FAMILY_SIZE}", in_service=since))
            change.add(event._replace(log="export") for event in simulate(tag, behaviour, since, today))


def _page(name: str) -> None:
    from dashboard import navigation, session

    session.begin()
    navigation.menu()
    navigation.show(name)


def warm_seconds(name: str, view: str, plant: str, tag: str) -> float:
    app = AppTest.from_function(_page, args=(name,), default_timeout=600)
    app.query_params.update({"view": view, "plant": plant, "tag": tag})
    app.run()
    start = time.process_time()
    app.run()
    if app.exception:
        raise RuntimeError(app.exception[0].message)
    return time.process_time() - start


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(WEARPLAN_HOME=home, WEARPLAN_DB=str(Path(home, "large.db")))
        build(Path(home, "large.db"))
        for name, view in VIEWS:
            demo, large = warm_seconds(name, view, "demo", "C-301"), warm_seconds(name, view, "own", "M-0001")
            print(f"{name} {view}: demo {demo:.2f} s, {MACHINES} machines {large:.2f} s")


if __name__ == "__main__":
    main()
