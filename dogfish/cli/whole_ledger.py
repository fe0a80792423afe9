"""The whole ledger on two cores. The stock model's claims take as long as all the others."""

import os
import pickle
import sys
from subprocess import PIPE, Popen

from dogfish.studies import CHAPTERS
from dogfish.studies.ledger import Ledger, check

SLOWEST = "metapopulation"
# Not by multiprocessing, which would run the top of a caller's script again.
WORK = f"import dogfish, pickle, sys; pickle.dump(dogfish.check({SLOWEST!r}), sys.stdout.buffer)"


def whole_ledger() -> Ledger:
    same_modules = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, "-P", "-c", WORK]
    with Popen(command, stdout=PIPE, stderr=PIPE, env=same_modules) as other:
        try:
            rest = check(chapter for chapter in CHAPTERS if chapter != SLOWEST)
            answer, warnings = other.communicate()
        finally:
            other.kill()
    # Whatever went wrong there goes wrong here too, and is told in the usual way.
    slowest = check(SLOWEST) if other.returncode or warnings else pickle.loads(answer)
    claims = {**rest.claims, **slowest.claims}
    return Ledger(
        {chapter: claims[chapter] for chapter in CHAPTERS}, rest.retired + slowest.retired
    )
