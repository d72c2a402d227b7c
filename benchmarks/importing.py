"""How long a large work-order export takes to import, and to import again. The jobs are simulated."""

import csv
import resource
import sys
import time
from datetime import datetime, timedelta
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from db.importing import import_files
from db.store import Store

ROWS = 1_000_000
JOBS_A_MACHINE = 100


def write_export(path: Path, rows: int) -> None:
    """As a French CMMS would: Windows-1252, semicolons, decimal commas, the day first."""
    random, first = Random(1), datetime(2015, 1, 1)
    with path.open("w", encoding="cp1252", newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerow(["N° OT", "Équipement", "Date", "Type", "Organe", "Durée arrêt (h)", "Coût", "Libellé"])
        for row in range(rows):
            start = first + timedelta(minutes=random.randrange(5_000_000))
            figures = (f"{random.expovariate(1 / mean):.2f}".replace(".", ",") for mean in (4, 800))
            machine, part = random.randrange(rows // JOBS_A_MACHINE), random.choice(["Moteur", "Réducteur", "Joint"])
            note = f"Défaut {random.randrange(5000)}"
            writer.writerow([row, f"M-{machine}", f"{start:%d/%m/%Y %H:%M}", "Correctif", part, *figures, note])


def main() -> None:
    rows = int(sys.argv[1]) if len(sys.argv) > 1 else ROWS
    with TemporaryDirectory() as folder, Store(Path(folder, "plant.db")) as store:
        write_export(path := Path(folder, "export.csv"), rows)
        for name in ("First import", "The same file again"):
            began = time.process_time()
            (report,) = import_files(store, [path]).files
            seconds = time.process_time() - began
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
            print(
                f"{name}: {report.stored:,} of {report.rows:,} rows stored, {seconds:.1f} s of CPU, peak {peak:.2f} GB"
            )


if __name__ == "__main__":
    main()
