"""The script that runs toulbar2, which keeps global state and cannot be stopped, in a process of its own.

Arguments: n, m, p, the cost that means forbidden, a time limit in whole seconds (0 for none), and a seed.
Standard input holds float64 numbers: each process's costs, then each arc's two ends and its table,
and last, if there are capacities, the loads and the processors' room, in whole numbers.
Standard output is toulbar2's own log, between the lines "started", "loaded" and "finished".
"""

import sys
from array import array


def _read(count: int) -> list[float]:
    return array("d", sys.stdin.buffer.read(8 * count)).tolist()


def main() -> None:
    import pytoulbar2

    n, m, p, forbidden, time_limit, seed = map(int, sys.argv[1:])
    print("started", flush=True)
    problem = pytoulbar2.CFN(ubinit=forbidden, vac=1, seed=seed, verbose=0)
    network = problem.CFN.wcsp
    for i in range(n):
        network.makeEnumeratedVariable(f"x{i}", 0, p - 1)
    for i in range(n):
        network.postUnaryConstraint(i, _read(p), False)
    for _ in range(m):
        i, j = map(int, _read(2))
        network.postBinaryConstraint(i, j, _read(p * p), False)
    if loads := [int(load) for load in _read(n)]:
        room = [int(each) for each in _read(p)]
        if set(loads) == set(room) == {1} and n > 1:
            network.postAllDifferentConstraint(list(range(n)), "0 0")
        else:
            for r in (r for r in range(p) if room[r] < sum(loads)):
                # It asks for a sum of at least so much, so the signs are turned.
                terms = " ".join(f"1 {r} {-load}" for load in loads)
                network.postKnapsackConstraint(list(range(n)), f"{-room[r]} {terms}", kp=True)
    print("loaded", flush=True)
    try:
        problem.Solve(showSolutions=1, timeLimit=time_limit)
    except problem.Contradiction:
        print("No solution", flush=True)
    print("finished", problem.GetNbNodes(), flush=True)


if __name__ == "__main__":
    main()
